// Every class of the C++ wrapper.

#include <cassert>
#include <sheafstab.hpp>

using namespace sheafstab;
using Twists = std::vector<int64_t>;

template <class Work>
static int32_t status_of(Work work) {
    try {
        work();
    } catch (const Error &error) {
        assert(*error.what());
        return error.status();
    }
    return SHEAFSTAB_OK;
}

static bool has_type(const Bundle &bundle, uint64_t rank, int64_t degree) {
    return bundle.rank() == rank && bundle.degree() == degree;
}

static Bundle syzygies(const Field &field, const char *equation, const char *forms) {
    return Bundle::kernel(Curve(Ring(field, {"x", "y", "z"}), equation), forms);
}

static void matrices() {
    Matrix matrix(Field::rationals(), 1, 2, {{0, 0, "1/2"}, {0, 1, "-1/2"}});
    assert(matrix.rank() == 1 && matrix.kernel().rows() == 2 && matrix.kernel().columns() == 1);
    auto entries = matrix.integer_kernel().entries();
    assert(entries.size() == 2 && entries[0].value == entries[1].value);
    Field field = Field::extension(3, "i", "i^2+1");
    assert(field.characteristic() == 3 && field.degree() == 2 && Matrix(field, 2, 2, {}).rank() == 0);
}

static void geometry() {
    Ring ring(Field::rationals(), {"x", "y", "z"}, {1, 1, 1});
    Curve conic(ring, "x*z - y^2");
    assert(conic.genus() == 0 && conic.degree() == 2 && conic.is_normal() && ring.field().degree() == 1);
    Map forms(ring, "{{x, y, z}}", {1});
    assert(forms.target_twists() == Twists{1} && forms.source_twists() == Twists(3, 0));
    assert(forms.text() == "{{x, y, z}}");

    Bundle f = Bundle::kernel(conic, forms), line = Bundle::split(conic, {1});
    assert(f.splitting_type() == Twists(2, -1) && f.slope().numerator == -1 && f.slope().denominator == 1);
    assert(has_type(Bundle::linear_system(conic, forms), 2, -2) && has_type(line.complete_linear_system(), 2, -2));
    assert(has_type(Bundle::canonical(conic), 1, -2) && has_type(Bundle::tangent(conic), 1, 2));
    assert(has_type(Bundle::normal(conic), 1, 4) && has_type(Bundle::conormal(conic), 1, -4));
    assert(has_type(Bundle::restricted_tangent(conic), 2, 6) && has_type(f.dual().twist(1), 2, 6));
    assert(has_type(f.exterior_power(2), 1, -2) && has_type(f.determinant(), 1, -2));
    assert(has_type(f.direct_sum(line), 3, 0) && has_type(f.tensor(line), 2, 2) && has_type(f.hom(line), 2, 6));
    assert(has_type(Bundle::from_problem(f.to_problem()), 2, -2) && Curve::from_problem(f.to_problem()).degree() == 2);
    assert(f.generators().target_twists() == f.presentation().source_twists());

    assert(f.h0(1) == 4 && f.h1(-1) == 4 && f.sections_dimension({1, 2, 1}).dimension == 3);
    assert(f.sections({1, 2, 1}).numerators.source_twists().size() == 3);
    assert(f.degree_matrix({1, 2, 1}).kernel().columns() == 3);

    Map column(ring, "{{x*y}, {y^2}, {y*z}}");
    Sheaf sheaf = Sheaf::cokernel(conic, column);
    assert(sheaf.torsion_length() == 2 && sheaf.modulo_torsion().rank() == 2);
    assert(sheaf.projection().source_twists().size() == 3 && has_type(Sheaf::image(conic, forms).bundle(), 1, 2));
    assert(status_of([&] { sheaf.bundle(); }) == SHEAFSTAB_TORSION);
    assert(status_of([&] { Curve(ring, std::string("x\0+y", 4)); }) == SHEAFSTAB_PARSE);
    assert(status_of([&] { Ring(ring.field(), {"x", "y"}, {1}); }) == SHEAFSTAB_INVALID_ARGUMENT);
}

static void verdicts() {
    Bundle f = syzygies(Field::rationals(), "x^4+y^3*z+z^4", "{{x^3, y^3, z^2}}");
    Verdict theta(f), paper(f, Method::symmetric);
    assert(!f.is_semistable() && !f.is_stable() && theta.semistable() == false && !theta.reason().empty());
    assert(has_type(f.quotient(*theta.destabilizing()), 1, -17) && !f.verify(*theta.certificate()).empty());
    assert(f.preimage(*theta.destabilizing()).target_twists().size() == 3);
    assert(paper.witness()->section().denominator.text() == "{{1}}" && Witness::smallest(f)->place().twist == 15);

    Filtration filtration(f);
    assert(has_type(filtration.subbundle(1), 2, -32) && has_type(filtration.graded_piece(1), 1, -17));
    assert(status_of([&] { filtration.subbundle(2); }) == SHEAFSTAB_INVALID_ARGUMENT);

    Bundle klein = syzygies(Field::prime(3), "x^3*y+y^3*z+z^3*x", "{{x, y, z}}");
    Stability stability(klein);
    assert(stability.is_stable() && !stability.subbundle() && !stability.endomorphism());
    assert(!klein.verify(stability.certificate()).empty() && !stability.reason().empty());
    Frobenius frobenius(klein, 2);
    assert(frobenius.strongly_semistable() == false && frobenius.first_unstable() == 1 && frobenius.depth() == 2);
    assert(frobenius.pieces(2)[1].slope == "-60" && frobenius.hilbert_kunz().second == "28/9");
    assert(!klein.verify(*frobenius.certificate()).empty() && klein.colength(1) == "27");
    assert(has_type(klein.frobenius_pullback(), 2, -36));

    Context context;
    context.seed(7).memory_limit(1 << 30).time_limit(600).cancel();
    assert(status_of([&] { f.is_semistable(context); }) == SHEAFSTAB_INTERRUPTED);
    context.reset();
    assert(!f.is_semistable(context) && !context.progress().stage.empty());
}

int main() {
    matrices();
    geometry();
    verdicts();
}
