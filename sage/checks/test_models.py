"""Curves in the other models of Sage, and divisors on them."""

from support import GF, QQ, Check, host, plane

from sheafstab import KernelBundle, SmoothCurve, canonical_bundle, line_bundle, riemann_roch_basis, split_bundle


def function_field(field, equation):
    rational = host.FunctionField(field, "x")
    return rational.extension(equation(rational.gen(), rational["y"].gen()), "y")


class Models(Check):
    def test_each_means_its_smooth_model_and_names_its_polarization(self):
        t = GF(7)["t"].gen()
        x, y = host.AffineSpace(QQ, 2, "x,y").gens()
        a, b, c = host.AffineSpace(QQ, 3, "a,b,z").gens()
        elliptic = function_field(GF(5), lambda x, y: y**2 - x**3 - 1)
        models = [
            (host.AffineSpace(QQ, 1), 0),
            (host.Curve(x**4 + y**4 - 1), 3),
            (host.Curve(y**2 - x**2 * (x**5 - 1)), 2),
            (host.Curve([b - a**2, c**2 - a * b - 1]), 1),
            (host.HyperellipticCurve(t**8 + t + 3), 3),
            (host.FunctionField(QQ, "t"), 0),
            (function_field(GF(2), lambda x, y: y**2 + y + x**3 + 1 / x), 2),
            (elliptic.extension(elliptic["z"].gen() ** 2 - elliptic.base_field().gen(), "z"), 2),
        ]
        if hasattr(host, "WeightedProjectiveSpace"):
            space = host.WeightedProjectiveSpace([1, 3, 1], QQ, "u,v,w")
            u, v, w = space.gens()
            models += [(space.curve(v**2 - u**6 - w**6), 2), (space.curve(v**2 - u**6 - u**2 * w**4), 1)]
        for model, genus in models:
            with self.subTest(model):
                canonical = canonical_bundle(model)
                self.assertEqual((SmoothCurve(model).genus(), canonical.h0()), (genus, genus))
                self.assertIn("where O(1) is", repr(host.loads(host.dumps(canonical.stability()))))

    def test_the_genus_agrees_with_sage(self):
        with host.seed(1):
            for p in 2, 3, 5, 7:
                a, b = (GF(p)["t"].random_element(degree) for degree in (2, 4))
                field = function_field(GF(p), lambda x, y, a=a, b=b: y**3 + x**2 * a(x) * y + x**2 * (x * b(x) + 1))
                self.assertEqual(SmoothCurve(field).genus(), field.genus())


class Divisors(Check):
    def test_riemann_roch_spaces_agree_with_sage(self):
        fields = [host.FunctionField(GF(5), "x"), function_field(GF(2), lambda x, y: y**2 + y + x**3 + 1 / x)]
        fields.append(function_field(GF(3), lambda x, y: y**3 + x * y * (x + 1) + x**2 * (x**3 + 2)))
        fields.append(function_field(GF(7), lambda x, y: y**2 - x**2 * (x**4 + 1)))
        with host.seed(2):
            for field in fields:
                places = field.places(1) + field.places(2)[:2]
                for _ in range(3):
                    divisor = sum(host.ZZ.random_element(-1, 3) * place for place in places[:6])
                    with self.subTest(divisor):
                        bundle, basis = line_bundle(divisor), riemann_roch_basis(divisor)
                        self.assertEqual((bundle.degree(), bundle.h0()), (divisor.degree(), divisor.dimension()))
                        self.assertEqual(len(basis), bundle.h0())
                        self.assertTrue(all(n > 0 for f in basis for _, n in (f.divisor() + divisor).list()))
                self.assertEqual((line_bundle(places[-1]) * canonical_bundle(field)).h1(), 0)

    def test_projective_and_affine_curves(self):
        x, y, z = plane()
        conic = host.Curve(x * z - y**2)
        # Recent releases take only parts that have finitely many zeros in the plane.
        section = conic.divisor([(1, y.parent().ideal(y, x * z))])
        self.assertEqual(line_bundle(section - conic.divisor([(3, conic(1, 1, 1))])).degree(), -1)
        basis = riemann_roch_basis(conic.divisor([(1, conic(0, 0, 1))]))
        s, t = QQ["s,t"].gens()
        self.assertEqual([f(s**2, s * t, t**2) * s in s.parent() for f in basis], [True, True])
        u, v = host.AffineSpace(QQ, 2, "u,v").gens()
        affine = host.Curve(v**2 - u**5 - 1)
        self.assertEqual(line_bundle(affine.divisor([(1, u.parent().ideal(u, v**2 - 1))])).degree(), 2)
        basis = riemann_roch_basis(affine.divisor([(2, affine(-1, 0))]))
        self.assertEqual([f.parent() for f in basis], [u.parent().fraction_field()] * 2)
        with self.assertRaisesRegex(TypeError, "expected a divisor"):
            line_bundle(conic)


class Constructions(Check):
    def test_a_pull_back_along_a_morphism(self):
        line = host.ProjectiveSpace(QQ, 1, "s,t")
        s, t = line.gens()
        self.assertEqual(split_bundle([1, -2], line).pullback(line.hom([s**3, t**3], line)).splitting_type(), [3, -6])

    def test_a_parameter(self):
        for field in QQ["t"].fraction_field(), host.FunctionField(GF(5), "t"):
            (x, y, z), t = plane(field), field.gen()
            quartic = x**4 + y**3 * z / t + z**4
            bundle = KernelBundle([x / (t - 1), t * y, z], quartic)
            self.assertEqual((bundle.is_semistable(), host.loads(host.dumps(bundle)).is_stable()), (True, True))
            with self.refused("unsupported", "member"):
                KernelBundle([x**3, y**3, z**2], x.parent().ideal(quartic)).is_semistable()
            with self.refused("unsupported", "member"):
                bundle.harder_narasimhan_filtration()
