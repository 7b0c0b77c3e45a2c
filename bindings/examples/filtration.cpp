// Finds a Harder-Narasimhan filtration, checks its certificate, and shows how errors arrive.

#include <iostream>
#include <sheafstab.hpp>

using namespace sheafstab;

int main() {
    Ring ring(Field::rationals(), {"x", "y", "z"});
    Curve curve(ring, "x^4 + y^3*z + z^4");
    Bundle bundle = Bundle::kernel(curve, "{{x^3, y^3, z^2}}");

    Filtration filtration(bundle.symmetric_power(2), Context().threads(2));
    for (auto [rank, degree] : filtration.pieces()) std::cout << "rank " << rank << ", degree " << degree << '\n';

    std::string certificate = filtration.certificate();
    bundle.symmetric_power(2).verify(certificate);
    try {
        bundle.verify(certificate);
    } catch (const Error &error) {
        std::cout << "for another bundle: " << error.name() << '\n';
    }
}
