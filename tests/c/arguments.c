/* Every function of the header, with each pointer null and each integer extreme in turn.
 *
 * tests/c_api.rs writes `calls.h` from the header, so a new function is covered at once. An input
 * comes from the variable below that has its name or its type. Results are not freed. */

#include "check.h"

static sheafstab_context *context;
static sheafstab_field *field;
static sheafstab_ring *ring;
static sheafstab_matrix *matrix;
static sheafstab_map *map;
static sheafstab_curve *curve;
static sheafstab_bundle *bundle;
static sheafstab_sheaf *sheaf;
static sheafstab_verdict *verdict;
static sheafstab_witness *witness;
static sheafstab_filtration *filtration;
static sheafstab_stability *stability;
static sheafstab_frobenius *frobenius;
static sheafstab_job *job;

static const char *const names[] = {"x", "y", "z"}, *const coefficients[] = {"1"};
static const char *const generator = "a", *const minimal_polynomial = "a^2+2", *const equations = "x^4+y^3*z+z^4";
static const char *const text = "{{x^3, y^3, z^2}}", *const problem = UNSTABLE, *const certificate = "{}";
static const char *const request = "{\"command\": \"invariants\"}";
static const uint64_t row_indices[] = {0}, column_indices[] = {0};
static const int64_t values[] = {1}, twists[] = {1}, target_twists[] = {0}, source_twists[] = {-1};
static const uint32_t weights[] = {1, 1, 1}, exponents[] = {1, 0, 0};
static const sheafstab_terms one_term = {1, row_indices, column_indices, exponents, coefficients}, *terms = &one_term;

/* Room for any output. */
static uint64_t outputs[4][64];

static int failures;

/* Some calls change the context or the job, so each gets new ones. */
static void renew(void) {
    sheafstab_context_free(context);
    OK(sheafstab_context_new(&context));
    OK(sheafstab_context_set_time_limit(context, 1));
    OK(sheafstab_context_set_memory_limit(context, 200 << 20));
    sheafstab_job_free(job);
    OK(sheafstab_job_new(request, &job));
}

static void judge(const char *call, int32_t status, bool must_refuse) {
    if (must_refuse ? status == SHEAFSTAB_INVALID_ARGUMENT : status != SHEAFSTAB_INTERNAL) return;
    fprintf(stderr, "%s gave %s: %s\n", call, sheafstab_status_name(status), sheafstab_error_message());
    failures++;
}

/* The call is printed first, so that a crash names it. */
#define TRY(call, must_refuse) (puts(#call), fflush(stdout), renew(), judge(#call, call, must_refuse))
#define REFUSES(call) TRY(call, true)
#define SURVIVES(call) TRY(call, false)

static void sweep(uint64_t characteristic) {
    OK(sheafstab_field_new(characteristic, &field));
    OK(sheafstab_ring_new(field, 3, names, NULL, &ring));
    OK(sheafstab_matrix_from_terms(field, 1, 2, terms, NULL, &matrix));
    OK(sheafstab_map_from_text(ring, text, NULL, &map));
    OK(sheafstab_curve_from_text(ring, equations, NULL, &curve));
    OK(sheafstab_bundle_kernel(curve, map, NULL, &bundle));
    OK(sheafstab_sheaf_new(curve, map, NULL, NULL, &sheaf));
    OK(sheafstab_decide(bundle, SHEAFSTAB_METHOD_AUTO, NULL, &verdict));
    OK(sheafstab_filtration_new(bundle, NULL, &filtration));
    OK(sheafstab_stability_new(bundle, NULL, &stability));
#include "calls.h"
}

int main(void) {
    OK(sheafstab_smallest_power(bundle_of(UNSTABLE), 1, NULL, &witness));
    OK(sheafstab_frobenius_new(bundle_of(PLANE(3, "x^4+y^4+z^4", "x, y, z")), 1, NULL, &frobenius));
    sweep(0);
    sweep(5);
    return failures > 0;
}
