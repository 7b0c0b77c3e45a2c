//! What one pull-back says about the slopes of all later ones.

use crate::curve::spread;
use rug::{Integer, Rational};

/// A graded piece of the pull-back number e, with its slope divided by p^e.
#[derive(Clone, Debug)]
pub(super) struct Estimate {
    pub rank: usize,
    pub slope: Rational,
    /// p^e, unless the piece is known to be strongly semistable.
    pub open: Option<Integer>,
}

impl Estimate {
    /// How far the limits of the rescaled slopes of its pull-backs can lie from its own: Theorem 10 of `docs/method.md`.
    pub fn reach(&self, genus: i64, p: u64) -> Rational {
        self.open.as_ref().map_or_else(Rational::new, |power| match self.rank {
            2 => Rational::from((genus - 1, power.clone() * p)),
            rank => spread(rank, genus, p) / power,
        })
    }

    /// A bound for the variance of those limits.
    pub fn variance(&self, genus: i64, p: u64) -> Rational {
        match &self.open {
            // The slopes of the pull-back of a semistable piece of rank r spread over at most (r − 1)(2g − 2)
            // (Shepherd-Barron, Sun). That bounds the variance which each further step can add.
            Some(power) if self.rank != 2 => {
                let first = Rational::from((Integer::from(self.rank - 1) * (genus - 1), power));
                first.square() / (Integer::from(p).square() - 1)
            }
            _ => self.reach(genus, p).square(),
        }
    }
}
