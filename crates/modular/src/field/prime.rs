//! Arithmetic modulo a number below 2^63, without division instructions.

/// A modulus with its precomputed reciprocals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    pub p: u64,
    /// floor((2^64 - 1) / p).
    reciprocal: u64,
    /// The reciprocal of Möller and Granlund for `p << shift`.
    wide_reciprocal: u64,
    shift: u32,
}

impl Modulus {
    pub fn new(p: u64) -> Self {
        assert!((2..1 << 63).contains(&p), "a modulus lies in 2..2^63");
        let shift = p.leading_zeros();
        Modulus { p, reciprocal: u64::MAX / p, wide_reciprocal: (u128::MAX / u128::from(p << shift)) as u64, shift }
    }

    /// The residue of a number below 2p.
    #[inline(always)]
    pub fn fold(&self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.p))
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.fold(a + b)
    }

    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        self.fold(a + self.p - b)
    }

    #[inline(always)]
    pub fn neg(&self, a: u64) -> u64 {
        self.fold(self.p - a)
    }

    /// The residue of any word: Barrett's quotient is at most one too small.
    #[inline(always)]
    pub fn reduce(&self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        self.fold(a - quotient * self.p)
    }

    /// The residue of a number below p·2^64.
    #[inline(always)]
    pub fn reduce_wide(&self, a: u128) -> u64 {
        let (a, divisor) = (a << self.shift, self.p << self.shift);
        let estimate = ((a >> 64) * u128::from(self.wide_reciprocal)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if rest > estimate as u64 {
            rest = rest.wrapping_add(divisor);
        }
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        if self.p >> 32 == 0 { self.reduce(a * b) } else { self.reduce_wide(u128::from(a) * u128::from(b)) }
    }

    /// The inverse of a unit, by Euclid's algorithm.
    pub fn inv(&self, a: u64) -> u64 {
        let (mut r, mut next_r) = (self.p, a);
        let (mut t, mut next_t) = (0i64, 1i64);
        while next_r > 1 {
            let quotient = r / next_r;
            (r, next_r) = (next_r, r % next_r);
            (t, next_t) = (next_t, t - quotient as i64 * next_t);
        }
        assert!(next_r == 1, "only a unit has an inverse");
        self.fold((next_t as u64).wrapping_add(self.p))
    }
}

/// `base^exponent` for a multiplication whose identity is 1.
pub(crate) fn power(mut base: u64, mut exponent: u64, mul: impl Fn(u64, u64) -> u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = mul(result, base);
        }
        base = mul(base, base);
        exponent >>= 1;
    }
    result
}

/// Whether `n` is prime. The first twelve primes are Miller–Rabin witnesses for all of `u64`.
pub fn is_prime(n: u64) -> bool {
    const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 {
        return false;
    }
    if let Some(&divisor) = WITNESSES.iter().find(|&&w| n.is_multiple_of(w)) {
        return n == divisor;
    }
    let modulus = (n >> 63 == 0).then(|| Modulus::new(n));
    let mul = |a: u64, b: u64| match &modulus {
        Some(modulus) => modulus.mul(a, b),
        None => (u128::from(a) * u128::from(b) % u128::from(n)) as u64,
    };
    let twos = (n - 1).trailing_zeros();
    WITNESSES.iter().all(|&witness| {
        let start = power(witness, (n - 1) >> twos, mul);
        let squares = std::iter::successors(Some(start), |&x| Some(mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
