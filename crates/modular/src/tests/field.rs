use super::{Random, extensions, prime_below};
use crate::field::Representation;
use crate::{Galois, is_prime};

#[test]
fn primality_agrees_with_trial_division_and_rejects_pseudoprimes() {
    for n in 0..3000u64 {
        assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
    }
    assert!(!is_prime(3_215_031_751) && !is_prime(3_825_123_056_546_413_051));
    assert!(is_prime(u64::MAX - 58) && is_prime((1 << 61) - 1) && !is_prime(u64::MAX));
}

#[test]
fn prime_fields_agree_with_wide_integers() {
    let mut random = Random(1);
    for p in (2..=63).map(|bits| prime_below(1 << bits)).chain([2]) {
        let f = Galois::prime(p);
        let mut values = random.elements(&f, 30);
        values.extend([0, 1, p - 1, p / 2]);
        for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            assert_eq!(f.add(a, b), (a + b) % p);
            assert_eq!(f.add(f.sub(a, b), b), a);
            assert_eq!(f.add(f.neg(a), a), 0);
            assert_eq!(u128::from(f.mul(a, b)), u128::from(a) * u128::from(b) % u128::from(p));
            assert!(a == 0 || f.mul(a, f.inv(a)) == 1);
        }
    }
}

/// Horner's rule in x, reducing at each step.
fn plain_product(f: &Galois, a: &[u64], b: &[u64]) -> Vec<u64> {
    let base = Galois::prime(f.characteristic());
    let mut sum = vec![0; a.len()];
    for &c in b.iter().rev() {
        let top = sum.pop().unwrap();
        sum.insert(0, 0);
        for (i, s) in sum.iter_mut().enumerate() {
            *s = base.sub(base.add(*s, base.mul(c, a[i])), base.mul(top, f.modulus()[i]));
        }
    }
    sum
}

#[test]
fn extensions_agree_with_polynomials() {
    let mut random = Random(2);
    for f in extensions() {
        let (p, w) = (f.characteristic(), f.width());
        let decoded = |words: &[u64]| {
            let mut coefficients = vec![0; f.degree()];
            f.decode(words, &mut coefficients);
            coefficients
        };
        let mut one = vec![0; w];
        one[0] = 1;
        assert!(decoded(&one)[0] == 1 && decoded(&one)[1..].iter().all(|&c| c == 0));
        let values = [random.elements(&f, 16), one.clone(), vec![0; w]].concat();
        let (mut out, mut back) = (vec![0; w], vec![0; w]);
        for (a, b) in values.chunks(w).flat_map(|a| values.chunks(w).map(move |b| (a, b))) {
            let (x, y) = (decoded(a), decoded(b));
            f.mul_wide(a, b, &mut out);
            assert_eq!(decoded(&out), plain_product(&f, &x, &y), "{f:?}");
            if let Representation::Binary(binary) = &f.representation {
                assert_eq!(binary.mul_portable(a[0], b[0]), out[0]);
            }
            f.add_wide(a, b, &mut out);
            let sum: Vec<u64> = x.iter().zip(&y).map(|(x, y)| (x + y) % p).collect();
            assert_eq!(decoded(&out), sum, "{f:?}");
            f.sub_wide(&out, b, &mut back);
            assert_eq!(back, a);
            if a.iter().any(|&c| c != 0) {
                f.inv_wide(a, &mut out);
                f.mul_wide(a, &out, &mut back);
                assert_eq!(back, one, "{f:?}");
            }
        }
    }
}
