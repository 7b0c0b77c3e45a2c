/* Decides a bundle from the paper, and prints its destabilizing subbundle. */

#include <inttypes.h>
#include <sheafstab.h>
#include <stdio.h>
#include <stdlib.h>

static void check(int32_t status) {
    if (status == SHEAFSTAB_OK) return;
    fprintf(stderr, "%s: %s\n", sheafstab_status_name(status), sheafstab_error_message());
    exit(EXIT_FAILURE);
}

static void describe(const char *name, const sheafstab_bundle *bundle) {
    uint64_t rank;
    int64_t degree;
    check(sheafstab_bundle_rank(bundle, &rank));
    check(sheafstab_bundle_degree(bundle, &degree));
    printf("%s: rank %" PRIu64 ", degree %" PRId64 "\n", name, rank, degree);
}

int main(void) {
    const char *variables[] = {"x", "y", "z"};
    sheafstab_field *field;
    sheafstab_ring *ring;
    sheafstab_curve *curve;
    sheafstab_map *map;
    sheafstab_bundle *bundle, *subbundle;
    check(sheafstab_field_new(0, &field));
    check(sheafstab_ring_new(field, 3, variables, NULL, &ring));
    check(sheafstab_curve_from_text(ring, "x^4 + y^3*z + z^4", NULL, &curve));
    check(sheafstab_map_from_text(ring, "{{x^3, y^3, z^2}}", NULL, &map));
    check(sheafstab_bundle_kernel(curve, map, NULL, &bundle));
    describe("bundle", bundle);

    sheafstab_context *context;
    sheafstab_verdict *verdict;
    int32_t semistable;
    check(sheafstab_context_new(&context));
    check(sheafstab_context_set_time_limit(context, 600));
    check(sheafstab_decide(bundle, SHEAFSTAB_METHOD_AUTO, context, &verdict));
    check(sheafstab_verdict_semistable(verdict, &semistable));
    printf("semistable: %s\n", semistable == SHEAFSTAB_YES ? "yes" : semistable == SHEAFSTAB_NO ? "no" : "unknown");
    check(sheafstab_verdict_destabilizing(verdict, &subbundle));
    if (subbundle) describe("destabilizing subbundle", subbundle);

    sheafstab_bundle_free(subbundle);
    sheafstab_verdict_free(verdict);
    sheafstab_context_free(context);
    sheafstab_bundle_free(bundle);
    sheafstab_map_free(map);
    sheafstab_curve_free(curve);
    sheafstab_ring_free(ring);
    sheafstab_field_free(field);
    return EXIT_SUCCESS;
}
