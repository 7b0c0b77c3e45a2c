//! Small extensions of odd characteristic. The element g^i is stored as i + 1, for a generator g.

use super::packed::Packed;
use super::polynomial::Quotient;
use super::prime::power;

/// Fields up to this order get tables, which then fit in the second-level cache.
pub(crate) const LARGEST_ORDER: u64 = 1 << 16;

/// Zech's logarithms, and the conversions from and to coefficients.
pub(crate) struct Zech {
    /// The number of units.
    units: u64,
    /// At i, the element 1 + g^i.
    successor: Vec<u16>,
    /// The element whose coefficients are the digits of the index in base p.
    pub from_digits: Vec<u16>,
    /// The packed coefficients of each element.
    pub to_packed: Vec<u32>,
    pub layout: Packed,
}

/// The packed coefficients of the number's digits in base p.
fn spread(mut digits: u64, p: u64, bits: u32) -> u64 {
    let (mut word, mut shift) = (0, 0);
    while digits > 0 {
        word |= (digits % p) << shift;
        (digits, shift) = (digits / p, shift + bits);
    }
    word
}

fn generator(ring: &Quotient, layout: &Packed, units: u64) -> u64 {
    let (mut primes, mut rest) = (Vec::new(), units);
    for divisor in (2..).take_while(|d| d * d <= units) {
        if rest.is_multiple_of(divisor) {
            primes.push(divisor);
        }
        while rest.is_multiple_of(divisor) {
            rest /= divisor;
        }
    }
    primes.extend((rest > 1).then_some(rest));
    let mul = |a, b| layout.mul(ring, a, b);
    (ring.base.p..=units)
        .map(|digits| spread(digits, ring.base.p, layout.bits))
        .find(|&g| primes.iter().all(|q| power(g, units / q, mul) != 1))
        .expect("the modulus is irreducible")
}

impl Zech {
    pub fn new(ring: &Quotient, layout: Packed) -> Self {
        let (p, degree) = (ring.base.p, ring.degree() as u32);
        let units = p.pow(degree) - 1;
        let g = generator(ring, &layout, units);
        // Multiplication by g is linear, so it is tabulated on each half of the coefficients.
        let cut = degree.div_ceil(2) * layout.bits;
        let half = |count: u32, start: u32| {
            let mut table = vec![(0u32, 0u32); 1 << (count * layout.bits)];
            for digits in 0..p.pow(count) {
                let word = spread(digits, p, layout.bits);
                let image = layout.mul(ring, word << (start * layout.bits), g);
                table[word as usize] = (image as u32, (digits * p.pow(start)) as u32);
            }
            table
        };
        let (low, high) = (half(degree.div_ceil(2), 0), half(degree / 2, degree.div_ceil(2)));
        let mut from_digits = vec![0; units as usize + 1];
        let mut to_packed = vec![0; units as usize + 1];
        let mut successor = Vec::with_capacity(units as usize);
        let mut word = 1;
        for (element, packed) in to_packed.iter_mut().enumerate().skip(1) {
            let (a, b) = (low[word & ((1 << cut) - 1)], high[word >> cut]);
            let digits = u64::from(a.1 + b.1);
            from_digits[digits as usize] = element as u16;
            *packed = word as u32;
            let wraps = word as u64 & ((1 << layout.bits) - 1) == p - 1;
            successor.push((digits + 1 - if wraps { p } else { 0 }) as u16);
            word = layout.add(a.0.into(), b.0.into()) as usize;
        }
        for entry in &mut successor {
            *entry = from_digits[usize::from(*entry)];
        }
        Zech { units, successor, from_digits, to_packed, layout }
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let log = (a + b).wrapping_sub(2);
        let log = log.min(log.wrapping_sub(self.units));
        if a == 0 || b == 0 { 0 } else { log + 1 }
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        let (low, high) = (a.min(b), a.max(b));
        if low == 0 {
            return high;
        }
        self.mul(low, self.successor[(high - low) as usize].into())
    }

    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.mul(a, self.units / 2 + 1)
    }

    #[inline]
    pub fn inv(&self, a: u64) -> u64 {
        assert!(a != 0, "zero has no inverse");
        if a == 1 { 1 } else { self.units + 2 - a }
    }
}
