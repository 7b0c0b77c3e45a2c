//! Maps from a ground field to finite fields: reduction at a prime, or a field extension.

use super::factor::{factors, some_root};
use super::irreducible::is_irreducible;
use super::univariate::{evaluate, is_squarefree};
use super::{Field, Scalar};
use crate::context::{Context, Random};
use crate::error::{Result, require};
use modular::Galois;
use rug::Rational;

/// How many primes are compared in search of one that splits a number field completely.
const SPLITTING_TRIALS: usize = 32;

/// Searches for a good prime may start at any multiple of this.
pub(crate) const SEARCH_STRIDE: u64 = 1 << 16;

/// The prime fields with fewer than `bound` elements, from the largest down.
pub(super) fn primes_below(bound: u64) -> impl Iterator<Item = Field> {
    (2..bound).rev().filter(|&n| modular::is_prime(n)).map(|p| Field::finite(Galois::prime(p)))
}

/// A ring map to a finite field, on the elements whose coordinates have no denominator p.
#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub source: Field,
    pub target: Field,
    /// The image of the generator.
    pub generator: Scalar,
}

impl Reduction {
    pub fn identity(field: &Field) -> Self {
        Self { source: field.clone(), target: field.clone(), generator: field.generator() }
    }

    /// The map with the given image of the generator, which must be a root of its polynomial.
    pub fn checked(source: &Field, target: Field, generator: Scalar) -> Result<Self> {
        let p = source.characteristic();
        require!(p == 0 || p == target.characteristic(), BadField, "the characteristics differ");
        let image = minimal_polynomial_in(source, &target);
        let is_root = image.is_some_and(|f| evaluate(&target, &f, &generator).is_zero());
        require!(is_root, BadField, "the image of the generator is no root of its minimal polynomial");
        Ok(Self { source: source.clone(), target, generator })
    }

    /// The inclusion of a finite field in an extension of the given degree.
    pub fn extension(source: &Field, degree: usize, context: &Context) -> Result<Self> {
        if degree == 1 {
            return Ok(Self::identity(source));
        }
        let base = Field::prime(source.characteristic())?;
        let mut random = Random::new(0);
        let target = loop {
            let lower = (0..degree * source.degree()).map(|_| base.random(&mut random));
            let modulus: Vec<_> = lower.chain([base.one()]).collect();
            if is_irreducible(&base, &modulus, context)? {
                break base.simple_extension(&modulus);
            }
        };
        let polynomial = minimal_polynomial_in(source, &target).expect("integer coefficients");
        let generator = some_root(&target, &polynomial, &mut random).expect("a finite field embeds in its extensions");
        Ok(Self { source: source.clone(), target, generator })
    }

    pub fn is_identity(&self) -> bool {
        self.source == self.target && self.generator == self.source.generator()
    }

    /// The image, unless p divides a denominator.
    pub fn apply(&self, a: &Scalar) -> Option<Scalar> {
        let Self { source, target, generator } = self;
        let coefficients: Vec<Scalar> = match source.characteristic() {
            0 if source.degree() == 1 => return target.rational(a.as_rational()),
            0 => a.coefficients().iter().map(|c| target.rational(c.as_rational())).collect::<Option<_>>()?,
            _ if source.degree() == 1 && target.degree() == 1 => return Some(a.clone()),
            _ => source.digits(a).into_iter().map(|digit| target.with_digits([digit])).collect(),
        };
        Some(evaluate(target, &coefficients, generator))
    }
}

fn minimal_polynomial_in(source: &Field, target: &Field) -> Option<Vec<Scalar>> {
    source.minimal_polynomial().iter().map(|c: &Rational| target.rational(c)).collect()
}

/// Reductions that together determine an element modulo p: one for each prime ideal above an
/// unramified p, or a single extension of a finite field.
#[derive(Clone, Debug)]
pub(crate) struct Prime {
    pub places: Vec<Reduction>,
}

impl Prime {
    /// The prime number `index` of a fixed pseudo-random sequence in `bound/2..bound`, for a field
    /// of characteristic 0. Primes that split completely are preferred: their arithmetic is fastest.
    pub fn numbered(field: &Field, index: u64, bound: u64) -> Self {
        let mut random = Random::new(index);
        let mut best = Vec::new();
        let mut trials = 0;
        while best.is_empty() || (best.len() < field.degree() && trials < SPLITTING_TRIALS) {
            // A discriminant can exclude every small prime, so the range grows if need be.
            let bound = bound.saturating_mul(1 + (trials / SPLITTING_TRIALS) as u64).min(1 << 62);
            let start = bound - random.below(bound / 2);
            let base = primes_below(start).next().expect("there is a prime below the bound");
            let reduced = minimal_polynomial_in(field, &base).filter(|f| is_squarefree(&base, f));
            let parts = reduced.map_or_else(Vec::new, |f| factors(&base, &f, &mut random));
            if parts.len() > best.len() {
                best = parts.into_iter().map(|part| (base.clone(), part)).collect();
            }
            trials += 1;
        }
        let place = |(base, part): (Field, Vec<Scalar>)| {
            let target = base.simple_extension(&part);
            let generator = if part.len() == 2 { base.neg(&part[0]) } else { target.generator() };
            Reduction { source: field.clone(), target, generator }
        };
        Self { places: best.into_iter().map(place).collect() }
    }

    /// The prime number `index` of a search for one good prime: the first few are the fastest kind.
    pub fn for_search(field: &Field, index: u64) -> Self {
        let bound = if index % SEARCH_STRIDE < 3 { modular::FAST_PRIME_BOUND } else { modular::LIFTING_PRIME_BOUND };
        Self::numbered(field, index, bound)
    }

    /// The prime number `index` for lifting; for a finite field, the identity.
    pub fn for_lifting(field: &Field, index: u64) -> Self {
        match field.characteristic() {
            0 => Self::numbered(field, index, modular::LIFTING_PRIME_BOUND),
            _ => Self { places: vec![Reduction::identity(field)] },
        }
    }

    pub fn characteristic(&self) -> u64 {
        self.places[0].target.characteristic()
    }

    /// The coordinates modulo p of the elements with the given images, one list for each place.
    ///
    /// Returns `None` if an element of an extension does not lie in the finite ground field.
    pub fn coordinates(&self, images: &[Vec<Scalar>]) -> Option<Vec<u64>> {
        let (degree, count) = (self.places[0].source.degree(), images[0].len());
        if let ([place], 1) = (&self.places[..], self.places[0].target.degree())
            && place.source.degree() == 1
        {
            let mut words = vec![0; count];
            images[0].iter().zip(words.chunks_mut(1)).for_each(|(a, word)| a.write_words(word));
            return Some(words);
        }
        // Solve the linear system over F_p whose columns are the images of the generator's powers.
        let mut rows = Vec::new();
        for (place, images) in self.places.iter().zip(images) {
            let powers = (0..degree).map(|i| place.target.pow(&place.generator, i as u64));
            let columns: Vec<_> = powers.chain(images.iter().cloned()).map(|a| place.target.digits(&a)).collect();
            for digit in 0..place.target.degree() {
                rows.extend(columns.iter().map(|column| column[digit]));
            }
        }
        let (base, width) = (Galois::prime(self.characteristic()), degree + count);
        let pivots = modular::dense::rref(&base, rows.len() / width, width, &mut rows, &modular::Unwatched).ok()?;
        let entry = |i: usize| rows[i % degree * width + degree + i / degree];
        (pivots.len() == degree).then(|| (0..count * degree).map(entry).collect())
    }
}
