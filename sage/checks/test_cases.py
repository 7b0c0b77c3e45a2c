"""The cases with known answers, given as Sage objects."""

import json

from support import GF, QQ, ROOT, Check, host

from sheafstab import KernelBundle


def cases(*groups):
    for group in groups:
        for path in sorted((ROOT / "tests/cases" / group).glob("*.json")):
            yield path.stem, json.loads(path.read_text())


def bundle(case):
    p = case["characteristic"]
    field = GF(p) if p else QQ
    if "field" in case:
        name = case["field"]["generator"]
        modulus = field[name](case["field"]["minimal_polynomial"])
        field = GF(p ** modulus.degree(), name, modulus=modulus) if p else host.NumberField(modulus, name)
    ring = host.PolynomialRing(field, case["variables"])
    entries = host.matrix(ring, [[ring(entry) for entry in row] for row in case["matrix"]])
    curve = ring.ideal([ring(relation) for relation in case["relations"]])
    return KernelBundle(
        entries, curve, source_twists=case.get("source_twists"), target_twists=case.get("target_twists")
    )


def pieces(written):
    return [(rank, QQ(slope)) for rank, slope in written]


class Cases(Check):
    def test_verdicts(self):
        for name, case in cases("paper", "classical", "constructed", "edge", "fields"):
            with self.subTest(name):
                found, expected = bundle(case), case["expected"]
                self.assertEqual(found.curve().genus(), expected["genus"])
                self.assertEqual((found.rank(), found.degree()), (expected["rank"], expected["degree"]))
                self.assertIs(found.is_semistable(), expected["semistable"])
                self.assertEqual(found.harder_narasimhan_filtration().type(), pieces(expected["hn"]))
                if "stable" in expected:
                    self.assertIs(found.is_stable(), expected["stable"])

    def test_sections(self):
        for name, case in cases("classical", "fields"):
            found = bundle(case)
            for row in case["expected"].get("sections", [])[:4]:
                with self.subTest(name, **row):
                    power = {"symmetric": row["symmetric"], "exterior": row["exterior"]}
                    self.assertEqual(found.h0(row["twist"], **power), row["dimension"])
                    self.assertEqual(len(found.sections(row["twist"], **power)), row["dimension"])

    def test_frobenius(self):
        for name, case in cases("frobenius"):
            with self.subTest(name):
                found, expected = bundle(case), case["expected"]
                types = [pieces(step) for step in expected.get("frobenius_hn", [])]
                self.assertEqual(found.frobenius_analysis(len(types)).types(), types)
                if expected.get("strongly_semistable") is not None:
                    self.assertIs(found.is_strongly_semistable(), expected["strongly_semistable"])
                if expected.get("hilbert_kunz"):
                    self.assertEqual(found.hilbert_kunz_multiplicity(), QQ(expected["hilbert_kunz"]))
                for power, colength in list(expected.get("colengths", {}).items())[:3]:
                    e = host.Integer(power).exact_log(case["characteristic"])
                    self.assertEqual(found.hilbert_kunz_function(e), colength)
