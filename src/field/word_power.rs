//! Powers of polynomials modulo a monic one, for a prime below 2^32, with delayed reduction.
//!
//! Finding points is mostly this.

use rug::Integer;

/// A sum of 64-bit products, with their high and low halves added apart.
#[derive(Clone, Copy, Default)]
struct Sum {
    high: u64,
    low: u64,
}

impl Sum {
    fn reduced(self, p: u64) -> u32 {
        (((((self.high + (self.low >> 32)) % p) << 32) | (self.low & 0xffff_ffff)) % p) as u32
    }
}

fn add_multiple(sums: &mut [Sum], factor: u32, coefficients: &[u32]) {
    for (sum, &c) in sums.iter_mut().zip(coefficients) {
        let product = u64::from(factor) * u64::from(c);
        sum.high += product >> 32;
        sum.low += product & 0xffff_ffff;
    }
}

/// `base^exponent` modulo a monic polynomial of positive degree. Coefficients come low degree first.
pub(super) fn power(p: u64, base: &[u32], exponent: &Integer, modulus: &[u32]) -> Vec<u32> {
    let degree = modulus.len() - 1;
    let negated: Vec<u32> = modulus[..degree].iter().map(|&c| ((p - u64::from(c)) % p) as u32).collect();
    let mut sums = Vec::new();
    let mut multiply = |f: &[u32], g: &[u32], out: &mut Vec<u32>| {
        sums.clear();
        sums.resize((f.len() + g.len()).saturating_sub(1), Sum::default());
        f.iter().enumerate().filter(|_| !g.is_empty()).for_each(|(i, &a)| add_multiple(&mut sums[i..], a, g));
        for top in (degree..sums.len()).rev() {
            let factor = sums[top].reduced(p);
            add_multiple(&mut sums[top - degree..], factor, &negated);
        }
        out.clear();
        out.extend(sums.iter().take(degree).map(|sum| sum.reduced(p)));
    };
    let (mut power, mut square) = (vec![1], Vec::new());
    for bit in (0..exponent.significant_bits()).rev() {
        multiply(&power, &power, &mut square);
        if exponent.get_bit(bit) {
            multiply(base, &square, &mut power);
        } else {
            std::mem::swap(&mut power, &mut square);
        }
    }
    power
}

#[cfg(test)]
mod tests {
    use crate::context::Random;
    use crate::field::{Field, univariate};

    #[test]
    fn it_agrees_with_repeated_multiplication() {
        let mut random = Random::new(0);
        for (p, degree) in [2, 3, 4093, 4294967291].into_iter().flat_map(|p| [1, 2, 9].map(|degree| (p, degree))) {
            let field = Field::prime(p).unwrap();
            let mut polynomial = |length| {
                (0..length).map(|_| field.neg(&field.with_digits([random.below(p.min(5))]))).collect::<Vec<_>>()
            };
            let (modulus, base) =
                ([polynomial(degree), vec![field.one()]].concat(), univariate::trim(polynomial(degree + 2)));
            let mut expected = vec![field.one()];
            for exponent in 0..20 {
                assert_eq!(univariate::power(&field, &base, &exponent.into(), &modulus), expected);
                expected = univariate::rem(&field, univariate::mul(&field, &expected, &base), &modulus);
            }
        }
    }
}
