/* A client of release 0.1, with that release's header beside it. It must keep working, so neither changes. */

#include <inttypes.h>
#include <sheafstab.h>
#include <stdio.h>
#include <stdlib.h>

static void ok(int32_t status) {
    if (status == SHEAFSTAB_OK) return;
    fprintf(stderr, "%s\n", sheafstab_error_message());
    exit(1);
}

int main(void) {
    printf("abi %" PRIu32 "\n", sheafstab_abi_version());
    for (int32_t status = SHEAFSTAB_OK; status <= SHEAFSTAB_DIFFERENT_CURVES; status++)
        printf("%s ", sheafstab_status_name(status));
    puts(sheafstab_status_name(SHEAFSTAB_PENDING));

    sheafstab_context *context;
    sheafstab_field *field;
    sheafstab_matrix *matrix, *kernel;
    const uint64_t rows[] = {0, 0, 0}, columns[] = {0, 1, 2};
    const int64_t values[] = {2, 3, 5};
    uint64_t rank, height, width;
    ok(sheafstab_context_new(&context));
    ok(sheafstab_context_set_threads(context, 2));
    ok(sheafstab_field_new(0, &field));
    ok(sheafstab_matrix_from_integers(field, 2, 3, 3, rows, columns, values, context, &matrix));
    ok(sheafstab_matrix_rank(matrix, context, &rank));
    ok(sheafstab_matrix_kernel(matrix, context, &kernel));
    ok(sheafstab_matrix_size(kernel, &height, &width, NULL));
    printf("rank %" PRIu64 ", kernel %" PRIu64 " by %" PRIu64 "\n", rank, height, width);

    const char *const names[] = {"x", "y", "z"}, *const ones[] = {"1", "1", "1"};
    const uint32_t exponents[] = {3, 0, 0, 0, 3, 0, 0, 0, 2};
    const sheafstab_terms terms = {3, rows, columns, exponents, ones};
    sheafstab_ring *ring;
    sheafstab_curve *curve;
    sheafstab_map *map;
    sheafstab_bundle *bundle, *square;
    int64_t genus, degree;
    uint64_t dimension;
    bool proved;
    ok(sheafstab_ring_new(field, 3, names, NULL, &ring));
    ok(sheafstab_curve_from_text(ring, "x^4+y^3*z+z^4", context, &curve));
    ok(sheafstab_curve_genus(curve, &genus));
    ok(sheafstab_map_from_terms(ring, 1, 3, NULL, NULL, &terms, context, &map));
    ok(sheafstab_bundle_kernel(curve, map, context, &bundle));
    ok(sheafstab_sections_dimension(bundle, 1, 2, 8, true, context, &dimension, &proved));
    printf("genus %" PRId64 ", %" PRIu64 " sections, proved %d\n", genus, dimension, proved);

    sheafstab_verdict *verdict;
    sheafstab_filtration *filtration;
    int32_t semistable;
    char *certificate, *claim;
    ok(sheafstab_decide(bundle, SHEAFSTAB_METHOD_EXTERIOR, context, &verdict));
    ok(sheafstab_verdict_semistable(verdict, &semistable));
    ok(sheafstab_filtration_new(bundle, context, &filtration));
    ok(sheafstab_filtration_piece(filtration, 0, &rank, &degree));
    ok(sheafstab_filtration_certificate(filtration, context, &certificate));
    ok(sheafstab_verify(bundle, certificate, context, &claim));
    printf("semistable %" PRId32 ", first piece %" PRIu64 " %" PRId64 "\n", semistable, rank, degree);

    sheafstab_job *job;
    ok(sheafstab_job_new("{\"command\": \"symmetric_power\", \"power\": 2}", &job));
    ok(sheafstab_job_add_bundle(job, bundle));
    ok(sheafstab_job_wait(job, -1));
    ok(sheafstab_job_bundle(job, 0, &square));
    ok(sheafstab_bundle_degree(square, &degree));
    printf("square of degree %" PRId64 "\n", degree);
    printf("cusp: %" PRId32 "\n", sheafstab_curve_from_text(ring, "y^2*z-x^3", context, &curve));

    sheafstab_job_free(job);
    sheafstab_string_free(claim);
    sheafstab_string_free(certificate);
    sheafstab_filtration_free(filtration);
    sheafstab_verdict_free(verdict);
    sheafstab_bundle_free(square);
    sheafstab_bundle_free(bundle);
    sheafstab_map_free(map);
    sheafstab_curve_free(curve);
    sheafstab_ring_free(ring);
    sheafstab_matrix_free(kernel);
    sheafstab_matrix_free(matrix);
    sheafstab_field_free(field);
    sheafstab_context_free(context);
    return 0;
}
