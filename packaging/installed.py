"""Decides a bundle with an installed package, and checks the certificate."""

from sheafstab import request

QUARTIC = {
    "characteristic": 0,
    "variables": ["x", "y", "z"],
    "relations": ["x^4 + y^3*z + z^4"],
    "matrix": [["x^3", "y^3", "z^2"]],
}

verdict = request("decide", QUARTIC, certificate=True)
assert verdict["hn"] == [[1, "-15"], [1, "-17"]], verdict
print(request("verify", QUARTIC, certificate=verdict["certificate"])["claim"])
