// SheafStab for C++17: the C API of sheafstab.h, with RAII and exceptions.
//
// Objects are cheap to copy, and copies share one handle. Every failure throws sheafstab::Error.
// `get()` gives the handle for the C API, and a constructor from a handle takes it over.

#ifndef SHEAFSTAB_HPP
#define SHEAFSTAB_HPP

#include <sheafstab.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace sheafstab {

/// A failed call, with its `SHEAFSTAB_` status and a message that names the cause.
class Error : public std::runtime_error {
public:
    Error(int32_t status, const std::string &message) : std::runtime_error(message), status_(status) {}
    int32_t status() const noexcept { return status_; }
    /// Such as "singular".
    const char *name() const noexcept { return sheafstab_status_name(status_); }

private:
    int32_t status_;
};

/// Throws unless a call to the C API succeeded.
inline void check(int32_t status) {
    if (status != SHEAFSTAB_OK) throw Error(status, sheafstab_error_message());
}

namespace detail {

template <class Raw, void (*Free)(Raw *)>
class Handle {
public:
    using raw_type = Raw;
    explicit Handle(Raw *raw) : raw_(raw, Free) {}
    Raw *get() const noexcept { return raw_.get(); }

private:
    std::shared_ptr<Raw> raw_;
};

/// Calls a function whose last argument is its one output.
template <class Output, class Function, class... Arguments>
Output call(Function function, Arguments... arguments) {
    Output output{};
    check(function(arguments..., &output));
    return output;
}

template <class Object, class... Call>
Object make(Call... arguments) {
    return Object(call<typename Object::raw_type *>(arguments...));
}

template <class Object, class... Call>
std::optional<Object> maybe(Call... arguments) {
    auto *raw = call<typename Object::raw_type *>(arguments...);
    return raw ? std::optional<Object>(Object(raw)) : std::nullopt;
}

using String = std::unique_ptr<char, void (*)(char *)>;

inline String own(char *raw) noexcept { return String(raw, sheafstab_string_free); }

template <class... Call>
std::optional<std::string> maybe_text(Call... arguments) {
    String raw = own(call<char *>(arguments...));
    return raw ? std::optional<std::string>(raw.get()) : std::nullopt;
}

template <class... Call>
std::string text(Call... arguments) {
    return *maybe_text(arguments...);
}

template <class... Call>
std::optional<bool> truth(Call... arguments) {
    int32_t value = call<int32_t>(arguments...);
    return value == SHEAFSTAB_UNKNOWN ? std::nullopt : std::optional<bool>(value == SHEAFSTAB_YES);
}

/// C would stop reading at a zero byte, and answer for a different text.
inline const char *c_str(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(SHEAFSTAB_PARSE, "a string holds a zero byte");
    return text.c_str();
}

template <class T>
const T *or_null(const std::vector<T> &items) {
    return items.empty() ? nullptr : items.data();
}

} // namespace detail

struct Progress {
    std::string stage;
    uint64_t done, total;
};

/// Threads, seed, limits and cancellation.
class Context : public detail::Handle<sheafstab_context, sheafstab_context_free> {
public:
    using Handle::Handle;
    Context() : Context(detail::make<Context>(sheafstab_context_new)) {}
    Context &threads(uint32_t count) { return set(sheafstab_context_set_threads(get(), count)); }
    Context &seed(uint64_t seed) { return set(sheafstab_context_set_seed(get(), seed)); }
    Context &memory_limit(uint64_t bytes) { return set(sheafstab_context_set_memory_limit(get(), bytes)); }
    Context &time_limit(double seconds) { return set(sheafstab_context_set_time_limit(get(), seconds)); }
    /// Safe from any thread and from a signal handler.
    void cancel() const noexcept { sheafstab_context_cancel(get()); }
    void reset() const noexcept { sheafstab_context_reset(get()); }
    Progress progress() const {
        const char *stage;
        uint64_t done, total;
        check(sheafstab_context_progress(get(), &stage, &done, &total));
        return {stage, done, total};
    }

private:
    Context &set(int32_t status) {
        check(status);
        return *this;
    }
};

/// The last argument of whatever computes: a Context, or nothing for the defaults.
struct With {
    With() = default;
    With(const Context &context) : raw(context.get()) {}
    const sheafstab_context *raw = nullptr;
};

class Field : public detail::Handle<sheafstab_field, sheafstab_field_free> {
public:
    using Handle::Handle;
    static Field rationals() { return prime(0); }
    static Field prime(uint64_t p) { return detail::make<Field>(sheafstab_field_new, p); }
    /// A number field or GF(p^n), such as `extension(0, "i", "i^2+1")`.
    static Field extension(uint64_t characteristic, const std::string &generator,
                           const std::string &minimal_polynomial, With with = {}) {
        return detail::make<Field>(sheafstab_field_extension, characteristic, detail::c_str(generator),
                                   detail::c_str(minimal_polynomial), with.raw);
    }
    uint64_t characteristic() const { return detail::call<uint64_t>(sheafstab_field_characteristic, get()); }
    uint64_t degree() const { return detail::call<uint64_t>(sheafstab_field_degree, get()); }
};

/// An entry of a sparse matrix, with a value such as "-7" or "2/3".
struct Entry {
    uint64_t row, column;
    std::string value;
};

/// A sparse matrix over a field.
class Matrix : public detail::Handle<sheafstab_matrix, sheafstab_matrix_free> {
public:
    using Handle::Handle;
    Matrix(const Field &field, uint64_t rows, uint64_t columns, const std::vector<Entry> &entries, With with = {})
        : Matrix(assemble(field, rows, columns, entries, with)) {}
    uint64_t rows() const { return shape().first; }
    uint64_t columns() const { return shape().second; }
    uint64_t rank(With with = {}) const { return detail::call<uint64_t>(sheafstab_matrix_rank, get(), with.raw); }
    /// A basis of the kernel, in the columns.
    Matrix kernel(With with = {}) const { return detail::make<Matrix>(sheafstab_matrix_kernel, get(), with.raw); }
    Matrix integer_kernel(With with = {}) const {
        return detail::make<Matrix>(sheafstab_matrix_integer_kernel, get(), with.raw);
    }
    std::vector<Entry> entries(With with = {}) const {
        auto terms = detail::call<sheafstab_terms>(sheafstab_matrix_terms, get(), with.raw);
        std::vector<Entry> entries;
        for (uint64_t i = 0; i < terms.count; ++i)
            entries.push_back({terms.rows[i], terms.columns[i], terms.coefficients[i]});
        return entries;
    }

private:
    std::pair<uint64_t, uint64_t> shape() const {
        uint64_t rows, columns;
        check(sheafstab_matrix_size(get(), &rows, &columns, nullptr));
        return {rows, columns};
    }
    static Matrix assemble(const Field &field, uint64_t height, uint64_t width, const std::vector<Entry> &entries,
                           With with) {
        std::vector<uint64_t> rows, columns;
        std::vector<const char *> values;
        for (const Entry &entry : entries) {
            rows.push_back(entry.row);
            columns.push_back(entry.column);
            values.push_back(detail::c_str(entry.value));
        }
        sheafstab_terms terms{entries.size(), rows.data(), columns.data(), nullptr, values.data()};
        return detail::make<Matrix>(sheafstab_matrix_from_terms, field.get(), height, width, &terms, with.raw);
    }
};

/// A polynomial ring. Without weights, each variable has degree 1.
class Ring : public detail::Handle<sheafstab_ring, sheafstab_ring_free> {
public:
    using Handle::Handle;
    Ring(const Field &field, const std::vector<std::string> &names, const std::vector<uint32_t> &weights = {})
        : Ring(assemble(field, names, weights)) {}
    Field field() const { return detail::make<Field>(sheafstab_ring_field, get()); }

private:
    static Ring assemble(const Field &field, const std::vector<std::string> &names,
                         const std::vector<uint32_t> &weights) {
        if (!weights.empty() && weights.size() != names.size())
            throw Error(SHEAFSTAB_INVALID_ARGUMENT, "give one weight for each variable");
        std::vector<const char *> raw;
        for (const std::string &name : names) raw.push_back(detail::c_str(name));
        return detail::make<Ring>(sheafstab_ring_new, field.get(), raw.size(), raw.data(), detail::or_null(weights));
    }
};

/// A matrix of forms, such as "{{x^3, y^3, z^2}}". Twists that are left out follow from the entries.
class Map : public detail::Handle<sheafstab_map, sheafstab_map_free> {
public:
    using Handle::Handle;
    Map(const Ring &ring, const std::string &text, const std::vector<int64_t> &target = {},
        const std::vector<int64_t> &source = {}, With with = {})
        : Map(detail::make<Map>(sheafstab_map_from_text_and_twists, ring.get(), target.size(), source.size(),
                                detail::or_null(target), detail::or_null(source), detail::c_str(text), with.raw)) {}
    std::vector<int64_t> target_twists() const { return twists(0); }
    std::vector<int64_t> source_twists() const { return twists(1); }
    std::string text(With with = {}) const { return detail::text(sheafstab_map_to_text, get(), with.raw); }

private:
    std::vector<int64_t> twists(int side) const {
        uint64_t count[2];
        const int64_t *first[2];
        check(sheafstab_map_size(get(), &count[0], &count[1]));
        check(sheafstab_map_twists(get(), &first[0], &first[1]));
        return {first[side], first[side] + count[side]};
    }
};

/// The columns of `numerators`, divided by the one entry of `denominator`.
struct Sections {
    Map numerators, denominator;
};

namespace detail {

/// Calls a function whose last two arguments are outputs for maps.
template <class Function, class... Arguments>
std::pair<Map, Map> two_maps(Function function, Arguments... arguments) {
    sheafstab_map *first, *second;
    check(function(arguments..., &first, &second));
    std::unique_ptr<sheafstab_map, void (*)(sheafstab_map *)> waiting(second, sheafstab_map_free);
    return {Map(first), Map(waiting.release())};
}

} // namespace detail

class Curve : public detail::Handle<sheafstab_curve, sheafstab_curve_free> {
public:
    using Handle::Handle;
    /// The equations are separated by commas.
    Curve(const Ring &ring, const std::string &equations, With with = {})
        : Curve(detail::make<Curve>(sheafstab_curve_from_text, ring.get(), detail::c_str(equations), with.raw)) {}
    static Curve from_problem(const std::string &text, With with = {}) {
        return detail::make<Curve>(sheafstab_curve_from_problem, detail::c_str(text), with.raw);
    }
    Ring ring() const { return detail::make<Ring>(sheafstab_curve_ring, get()); }
    int64_t genus() const { return detail::call<int64_t>(sheafstab_curve_genus, get()); }
    int64_t degree() const { return detail::call<int64_t>(sheafstab_curve_degree, get()); }
    bool is_normal(With with = {}) const { return detail::call<bool>(sheafstab_curve_is_normal, get(), with.raw); }
};

struct Fraction {
    int64_t numerator, denominator;
};

/// Sym^symmetric(Wedge^exterior F)(twist).
struct Power {
    uint32_t exterior = 1, symmetric = 1;
    int64_t twist = 0;
};

/// A dimension, which is only an upper bound unless `proved`.
struct Count {
    uint64_t dimension;
    bool proved;
};

class Bundle : public detail::Handle<sheafstab_bundle, sheafstab_bundle_free> {
    template <class... Call>
    static Bundle make(Call... arguments) {
        return detail::make<Bundle>(arguments...);
    }

public:
    using Handle::Handle;
    static Bundle kernel(const Curve &curve, const Map &map, With with = {}) {
        return make(sheafstab_bundle_kernel, curve.get(), map.get(), with.raw);
    }
    static Bundle kernel(const Curve &curve, const std::string &matrix, With with = {}) {
        return kernel(curve, Map(curve.ring(), matrix, {}, {}, with), with);
    }
    static Bundle from_problem(const std::string &text, With with = {}) {
        return make(sheafstab_bundle_from_problem, detail::c_str(text), with.raw);
    }
    static Bundle split(const Curve &curve, const std::vector<int64_t> &twists, With with = {}) {
        return make(sheafstab_bundle_split, curve.get(), twists.size(), twists.data(), with.raw);
    }
    static Bundle canonical(const Curve &curve, With with = {}) {
        return make(sheafstab_bundle_canonical, curve.get(), with.raw);
    }
    static Bundle tangent(const Curve &curve, With with = {}) {
        return make(sheafstab_bundle_tangent, curve.get(), with.raw);
    }
    static Bundle normal(const Curve &curve, With with = {}) {
        return make(sheafstab_bundle_normal, curve.get(), with.raw);
    }
    static Bundle conormal(const Curve &curve, With with = {}) {
        return make(sheafstab_bundle_conormal, curve.get(), with.raw);
    }
    static Bundle restricted_tangent(const Curve &curve, With with = {}) {
        return make(sheafstab_bundle_restricted_tangent, curve.get(), with.raw);
    }
    static Bundle linear_system(const Curve &curve, const Map &forms, With with = {}) {
        return make(sheafstab_bundle_linear_system, curve.get(), forms.get(), with.raw);
    }

    Bundle complete_linear_system(With with = {}) const {
        return make(sheafstab_bundle_complete_linear_system, get(), with.raw);
    }
    Bundle twist(int64_t k, With with = {}) const { return make(sheafstab_bundle_twist, get(), k, with.raw); }
    Bundle symmetric_power(uint32_t q, With with = {}) const {
        return make(sheafstab_bundle_symmetric_power, get(), q, with.raw);
    }
    Bundle exterior_power(uint32_t s, With with = {}) const {
        return make(sheafstab_bundle_exterior_power, get(), s, with.raw);
    }
    Bundle frobenius_pullback(uint32_t e = 1, With with = {}) const {
        return make(sheafstab_bundle_frobenius_pullback, get(), e, with.raw);
    }
    Bundle dual(With with = {}) const { return make(sheafstab_bundle_dual, get(), with.raw); }
    Bundle determinant(With with = {}) const { return make(sheafstab_bundle_determinant, get(), with.raw); }
    Bundle direct_sum(const Bundle &other, With with = {}) const {
        return make(sheafstab_bundle_direct_sum, get(), other.get(), with.raw);
    }
    Bundle tensor(const Bundle &other, With with = {}) const {
        return make(sheafstab_bundle_tensor, get(), other.get(), with.raw);
    }
    Bundle hom(const Bundle &other, With with = {}) const {
        return make(sheafstab_bundle_hom, get(), other.get(), with.raw);
    }
    Bundle quotient(const Bundle &subbundle, With with = {}) const {
        return make(sheafstab_bundle_quotient, get(), subbundle.get(), with.raw);
    }

    Curve curve() const { return detail::make<Curve>(sheafstab_bundle_curve, get()); }
    uint64_t rank() const { return detail::call<uint64_t>(sheafstab_bundle_rank, get()); }
    int64_t degree() const { return detail::call<int64_t>(sheafstab_bundle_degree, get()); }
    Fraction slope() const {
        Fraction slope;
        check(sheafstab_bundle_slope(get(), &slope.numerator, &slope.denominator));
        return slope;
    }
    Map presentation() const { return detail::make<Map>(sheafstab_bundle_presentation, get()); }
    Map generators(With with = {}) const { return detail::make<Map>(sheafstab_bundle_generators, get(), with.raw); }
    Map preimage(const Bundle &subbundle, With with = {}) const {
        return detail::make<Map>(sheafstab_bundle_preimage, get(), subbundle.get(), with.raw);
    }
    std::string to_problem(With with = {}) const { return detail::text(sheafstab_bundle_to_problem, get(), with.raw); }

    uint64_t h0(int64_t k = 0, With with = {}) const { return detail::call<uint64_t>(sheafstab_h0, get(), k, with.raw); }
    uint64_t h1(int64_t k = 0, With with = {}) const { return detail::call<uint64_t>(sheafstab_h1, get(), k, with.raw); }
    Count sections_dimension(Power power, bool proof = true, With with = {}) const {
        Count count;
        check(sheafstab_sections_dimension(get(), power.exterior, power.symmetric, power.twist, proof, with.raw,
                                           &count.dimension, &count.proved));
        return count;
    }
    Sections sections(Power power, With with = {}) const {
        auto maps =
            detail::two_maps(sheafstab_sections_basis, get(), power.exterior, power.symmetric, power.twist, with.raw);
        return {maps.first, maps.second};
    }
    Matrix degree_matrix(Power power, With with = {}) const {
        return detail::make<Matrix>(sheafstab_degree_matrix, get(), power.exterior, power.symmetric, power.twist,
                                    with.raw);
    }

    bool is_semistable(With with = {}) const { return detail::call<bool>(sheafstab_is_semistable, get(), with.raw); }
    inline bool is_stable(With with = {}) const;
    std::vector<int64_t> splitting_type(With with = {}) const {
        std::vector<int64_t> degrees(rank());
        check(sheafstab_splitting_type(get(), degrees.size(), with.raw, degrees.data()));
        return degrees;
    }
    std::string colength(uint32_t e, With with = {}) const {
        return detail::text(sheafstab_colength, get(), e, with.raw);
    }
    /// The claim that a certificate proves. Throws if it proves nothing about this bundle.
    std::string verify(const std::string &certificate, With with = {}) const {
        return detail::text(sheafstab_verify, get(), detail::c_str(certificate), with.raw);
    }
};

/// A coherent sheaf, which may have torsion.
class Sheaf : public detail::Handle<sheafstab_sheaf, sheafstab_sheaf_free> {
public:
    using Handle::Handle;
    static Sheaf cokernel(const Curve &curve, const Map &relations, With with = {}) {
        return detail::make<Sheaf>(sheafstab_sheaf_new, curve.get(), nullptr, relations.get(), with.raw);
    }
    static Sheaf image(const Curve &curve, const Map &generators, With with = {}) {
        return detail::make<Sheaf>(sheafstab_sheaf_new, curve.get(), generators.get(), nullptr, with.raw);
    }
    static Sheaf subquotient(const Curve &curve, const Map &generators, const Map &relations, With with = {}) {
        return detail::make<Sheaf>(sheafstab_sheaf_new, curve.get(), generators.get(), relations.get(), with.raw);
    }
    uint64_t torsion_length() const { return detail::call<uint64_t>(sheafstab_sheaf_torsion_length, get()); }
    Bundle bundle() const { return detail::make<Bundle>(sheafstab_sheaf_bundle, get(), false); }
    Bundle modulo_torsion() const { return detail::make<Bundle>(sheafstab_sheaf_bundle, get(), true); }
    Map projection() const { return detail::make<Map>(sheafstab_sheaf_projection, get()); }
};

/// A section of a twisted power of a bundle, where the slope is negative.
class Witness : public detail::Handle<sheafstab_witness, sheafstab_witness_free> {
public:
    struct Place {
        uint64_t exterior, symmetric, frobenius;
        int64_t twist;
    };

    using Handle::Handle;
    static std::optional<Witness> smallest(const Bundle &bundle, uint32_t exterior = 1, With with = {}) {
        return detail::maybe<Witness>(sheafstab_smallest_power, bundle.get(), exterior, with.raw);
    }
    Place place() const {
        Place place;
        check(sheafstab_witness_power(get(), &place.exterior, &place.symmetric, &place.frobenius, &place.twist));
        return place;
    }
    Sections section() const {
        auto maps = detail::two_maps(sheafstab_witness_section, get());
        return {maps.first, maps.second};
    }
};

enum class Method : int32_t {
    automatic = SHEAFSTAB_METHOD_AUTO,
    theta = SHEAFSTAB_METHOD_THETA,
    symmetric = SHEAFSTAB_METHOD_SYMMETRIC,
    exterior = SHEAFSTAB_METHOD_EXTERIOR,
    frobenius = SHEAFSTAB_METHOD_FROBENIUS,
};

/// A verdict on semistability. What is not proved either way is empty.
class Verdict : public detail::Handle<sheafstab_verdict, sheafstab_verdict_free> {
public:
    using Handle::Handle;
    explicit Verdict(const Bundle &bundle, Method method = Method::automatic, With with = {})
        : Verdict(detail::make<Verdict>(sheafstab_decide, bundle.get(), static_cast<int32_t>(method), with.raw)) {}
    std::optional<bool> semistable() const { return detail::truth(sheafstab_verdict_semistable, get()); }
    std::optional<bool> strongly_semistable() const {
        return detail::truth(sheafstab_verdict_strongly_semistable, get());
    }
    std::string reason() const { return detail::text(sheafstab_verdict_reason, get()); }
    std::optional<Bundle> destabilizing() const { return detail::maybe<Bundle>(sheafstab_verdict_destabilizing, get()); }
    std::optional<Witness> witness() const { return detail::maybe<Witness>(sheafstab_verdict_witness, get()); }
    std::optional<std::string> certificate(With with = {}) const {
        return detail::maybe_text(sheafstab_verdict_certificate, get(), with.raw);
    }
};

/// The Harder-Narasimhan filtration.
class Filtration : public detail::Handle<sheafstab_filtration, sheafstab_filtration_free> {
public:
    struct Piece {
        uint64_t rank;
        int64_t degree;
    };

    using Handle::Handle;
    explicit Filtration(const Bundle &bundle, With with = {})
        : Filtration(detail::make<Filtration>(sheafstab_filtration_new, bundle.get(), with.raw)) {}
    /// By decreasing slope.
    std::vector<Piece> pieces() const {
        std::vector<Piece> pieces(detail::call<uint64_t>(sheafstab_filtration_length, get()));
        for (uint64_t i = 0; i < pieces.size(); ++i)
            check(sheafstab_filtration_piece(get(), i, &pieces[i].rank, &pieces[i].degree));
        return pieces;
    }
    Bundle subbundle(uint64_t index) const { return detail::make<Bundle>(sheafstab_filtration_subbundle, get(), index); }
    Bundle graded_piece(uint64_t index, With with = {}) const {
        return detail::make<Bundle>(sheafstab_filtration_graded_piece, get(), index, with.raw);
    }
    std::string certificate(With with = {}) const {
        return detail::text(sheafstab_filtration_certificate, get(), with.raw);
    }
};

/// A verdict on stability over the algebraic closure.
class Stability : public detail::Handle<sheafstab_stability, sheafstab_stability_free> {
public:
    using Handle::Handle;
    explicit Stability(const Bundle &bundle, With with = {})
        : Stability(detail::make<Stability>(sheafstab_stability_new, bundle.get(), with.raw)) {}
    bool is_stable() const { return detail::call<bool>(sheafstab_stability_is_stable, get()); }
    std::string reason() const { return detail::text(sheafstab_stability_reason, get()); }
    std::optional<Bundle> subbundle() const { return detail::maybe<Bundle>(sheafstab_stability_subbundle, get()); }
    /// Generators, and their images under an endomorphism that is not a scalar.
    std::optional<std::pair<Map, Map>> endomorphism() const {
        auto maps = detail::two_maps(sheafstab_stability_endomorphism, get());
        return maps.first.get() ? std::optional(maps) : std::nullopt;
    }
    std::string certificate(With with = {}) const {
        return detail::text(sheafstab_stability_certificate, get(), with.raw);
    }
};

inline bool Bundle::is_stable(With with) const { return Stability(*this, with).is_stable(); }

/// The filtrations of the Frobenius pull-backs. Fractions are text, since they grow like p^e.
class Frobenius : public detail::Handle<sheafstab_frobenius, sheafstab_frobenius_free> {
public:
    struct Piece {
        uint64_t rank;
        std::string slope;
    };

    using Handle::Handle;
    /// With a negative depth, the library chooses when to stop.
    explicit Frobenius(const Bundle &bundle, int32_t depth = -1, With with = {})
        : Frobenius(detail::make<Frobenius>(sheafstab_frobenius_new, bundle.get(), depth, with.raw)) {}
    std::optional<bool> strongly_semistable() const {
        return detail::truth(sheafstab_frobenius_strongly_semistable, get());
    }
    std::string reason() const { return detail::text(sheafstab_frobenius_reason, get()); }
    uint32_t depth() const { return detail::call<uint32_t>(sheafstab_frobenius_depth, get()); }
    std::optional<int64_t> first_unstable() const {
        int64_t first = detail::call<int64_t>(sheafstab_frobenius_first_unstable, get());
        return first < 0 ? std::nullopt : std::optional(first);
    }
    std::optional<std::pair<int64_t, int64_t>> period() const {
        std::pair<int64_t, int64_t> period;
        check(sheafstab_frobenius_period(get(), &period.first, &period.second));
        return period.first < 0 ? std::nullopt : std::optional(period);
    }
    /// The pieces of the e-th pull-back, for e from 1 to the depth.
    std::vector<Piece> pieces(uint32_t e) const {
        std::vector<Piece> pieces(detail::call<uint64_t>(sheafstab_frobenius_length, get(), e));
        for (uint64_t i = 0; i < pieces.size(); ++i)
            pieces[i].slope = detail::text(sheafstab_frobenius_piece, get(), e, i, &pieces[i].rank);
        return pieces;
    }
    /// Lower and upper bounds, which are equal where the multiplicity is known exactly.
    std::pair<std::string, std::string> hilbert_kunz() const {
        char *lower, *upper;
        check(sheafstab_frobenius_hilbert_kunz(get(), &lower, &upper));
        detail::String bounds[] = {detail::own(lower), detail::own(upper)};
        return {bounds[0].get(), bounds[1].get()};
    }
    std::optional<std::string> certificate(With with = {}) const {
        return detail::maybe_text(sheafstab_frobenius_certificate, get(), with.raw);
    }
};

} // namespace sheafstab

#endif
