/* Semistability, filtrations, stability, Frobenius and certificates. */

#include "check.h"

/* The certificate holds for its bundle, and neither for another one nor once it is cut short. */
static void check_certificate(const sheafstab_bundle *bundle, char *certificate) {
    sheafstab_bundle *other = bundle_of(PLANE(0, "x^3+y^3+z^3", "x, y, z"));
    char *claim;
    OK(sheafstab_verify(bundle, certificate, NULL, &claim));
    CHECK(strlen(claim) > 0);
    sheafstab_string_free(claim);
    FAILS(sheafstab_verify(other, certificate, NULL, &claim), SHEAFSTAB_INVALID_CERTIFICATE, "");
    certificate[strlen(certificate) / 2] = '\0';
    FAILS(sheafstab_verify(bundle, certificate, NULL, &claim), SHEAFSTAB_INVALID_CERTIFICATE, "");
    sheafstab_string_free(certificate);
    sheafstab_bundle_free(other);
}

static void decide(const char *problem, int32_t method, int32_t expected) {
    sheafstab_bundle *bundle = bundle_of(problem), *subbundle;
    sheafstab_verdict *verdict;
    sheafstab_witness *witness;
    int32_t semistable;
    bool simple_answer;
    char *text;
    OK(sheafstab_is_semistable(bundle, NULL, &simple_answer));
    OK(sheafstab_decide(bundle, method, NULL, &verdict));
    OK(sheafstab_verdict_semistable(verdict, &semistable));
    CHECK(semistable == expected && simple_answer == (expected == SHEAFSTAB_YES));
    OK(sheafstab_verdict_destabilizing(verdict, &subbundle));
    OK(sheafstab_verdict_witness(verdict, &witness));
    CHECK((subbundle || witness) == (expected == SHEAFSTAB_NO));
    CHECK(!subbundle || has_type(subbundle, 1, -15));
    OK(sheafstab_verdict_certificate(verdict, NULL, &text));
    check_certificate(bundle, text);
    sheafstab_witness_free(witness);
    sheafstab_verdict_free(verdict);
    sheafstab_bundle_free(bundle);
}

/* Sym^q F(k) has slope 4k - 16q, and its best line subbundle has degree 4k - 15q. */
static void smallest_power(void) {
    sheafstab_bundle *bundle = bundle_of(UNSTABLE);
    sheafstab_witness *witness;
    sheafstab_map *section;
    uint64_t exterior, symmetric, frobenius;
    int64_t twist;
    OK(sheafstab_smallest_power(bundle, 1, NULL, &witness));
    sheafstab_bundle_free(bundle);
    OK(sheafstab_witness_power(witness, &exterior, &symmetric, &frobenius, &twist));
    CHECK(exterior == 1 && symmetric == 4 && frobenius == 0 && twist == 15);
    OK(sheafstab_witness_section(witness, &section, NULL));
    CHECK(has_shape(section, 15, 1));
    sheafstab_witness_free(witness);
}

static void filtration(void) {
    sheafstab_bundle *bundle = bundle_of(UNSTABLE), *step, *made;
    sheafstab_filtration *filtration;
    uint64_t length, rank;
    int64_t degree;
    char *text;
    OK(sheafstab_filtration_new(bundle, NULL, &filtration));
    OK(sheafstab_filtration_length(filtration, &length));
    CHECK(length == 2);
    for (uint64_t i = 0; i < length; i++) {
        OK(sheafstab_filtration_piece(filtration, i, &rank, &degree));
        OK(sheafstab_filtration_graded_piece(filtration, i, NULL, &made));
        CHECK(rank == 1 && degree == (i ? -17 : -15) && has_type(made, rank, degree));
    }
    FAILS(sheafstab_filtration_piece(filtration, 2, &rank, &degree), SHEAFSTAB_INVALID_ARGUMENT, "out of range");
    OK(sheafstab_filtration_subbundle(filtration, 0, &step));
    OK(sheafstab_bundle_quotient(bundle, step, NULL, &made));
    CHECK(has_type(step, 1, -15) && has_type(made, 1, -17));
    OK(sheafstab_filtration_certificate(filtration, NULL, &text));
    check_certificate(bundle, text);
    sheafstab_filtration_free(filtration);
    sheafstab_bundle_free(bundle);
}

static void stability(const char *problem, bool expected) {
    sheafstab_bundle *bundle = bundle_of(problem), *subbundle;
    sheafstab_stability *stability;
    sheafstab_map *generators, *images;
    bool stable;
    char *text;
    OK(sheafstab_stability_new(bundle, NULL, &stability));
    OK(sheafstab_stability_is_stable(stability, &stable));
    OK(sheafstab_stability_subbundle(stability, &subbundle));
    OK(sheafstab_stability_endomorphism(stability, &generators, &images));
    CHECK(stable == expected && !generators == !images && !(stable && (subbundle || generators)));
    OK(sheafstab_stability_certificate(stability, NULL, &text));
    check_certificate(bundle, text);
    sheafstab_map_free(generators);
    sheafstab_map_free(images);
    sheafstab_bundle_free(subbundle);
    sheafstab_stability_free(stability);
    sheafstab_bundle_free(bundle);
}

static void frobenius(void) {
    sheafstab_bundle *klein = bundle_of(PLANE(3, "x^3*y+y^3*z+z^3*x", "x, y, z")), *pullback;
    sheafstab_bundle *fermat = bundle_of(PLANE(7, "x^4+y^4+z^4", "x, y, z"));
    sheafstab_frobenius *analysis;
    int32_t strongly;
    uint32_t depth;
    int64_t first, second;
    uint64_t length, rank;
    char *text, *upper;
    OK(sheafstab_frobenius_new(klein, 3, NULL, &analysis));
    OK(sheafstab_frobenius_strongly_semistable(analysis, &strongly));
    OK(sheafstab_frobenius_first_unstable(analysis, &first));
    OK(sheafstab_frobenius_depth(analysis, &depth));
    OK(sheafstab_frobenius_length(analysis, 3, &length));
    CHECK(strongly == SHEAFSTAB_NO && first == 1 && depth == 3 && length == 2);
    OK(sheafstab_frobenius_piece(analysis, 3, 1, &rank, &text));
    CHECK(rank == 1 && is_text(text, "-180"));
    FAILS(sheafstab_frobenius_length(analysis, 4, &length), SHEAFSTAB_INVALID_ARGUMENT, "1 to 3");
    OK(sheafstab_frobenius_hilbert_kunz(analysis, &text, &upper));
    CHECK(is_text(text, "28/9") && is_text(upper, "28/9"));
    OK(sheafstab_frobenius_certificate(analysis, NULL, &text));
    check_certificate(klein, text);
    sheafstab_frobenius_free(analysis);
    OK(sheafstab_colength(klein, 2, NULL, &text));
    CHECK(is_text(text, "252"));
    OK(sheafstab_bundle_frobenius_pullback(klein, 2, NULL, &pullback));
    CHECK(has_type(pullback, 2, -108));

    OK(sheafstab_frobenius_new(fermat, -1, NULL, &analysis));
    OK(sheafstab_frobenius_strongly_semistable(analysis, &strongly));
    OK(sheafstab_frobenius_period(analysis, &first, &second));
    CHECK(strongly == SHEAFSTAB_YES && 0 <= first && first < second);
    sheafstab_frobenius_free(analysis);
    sheafstab_bundle_free(fermat);
    sheafstab_bundle_free(klein);
}

int main(void) {
    for (int32_t method = SHEAFSTAB_METHOD_AUTO; method <= SHEAFSTAB_METHOD_EXTERIOR; method++) {
        decide(UNSTABLE, method, SHEAFSTAB_NO);
        decide(STABLE, method, SHEAFSTAB_YES);
    }
    smallest_power();
    filtration();
    stability(STABLE, true);
    stability(UNSTABLE, false);
    stability(PLANE(0, "x^2+y^2+z^2", "x, y, z"), false);
    frobenius();
    return 0;
}
