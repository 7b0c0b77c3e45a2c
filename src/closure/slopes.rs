//! What the slopes of one bundle say about all of its pull-backs.
//!
//! Scaled back, the slopes of the pull-backs of a semistable piece of rank r stay within (r − 1)(2g − 2)/(p − 1) of its
//! own. In characteristic 0 nothing moves. See Lemma C2 of `docs/closures.md`.

use crate::curve::ring::Coordinates;
use crate::curve::spread;
use rug::Rational;

/// For each graded piece, by decreasing slope, an interval that holds its limit slopes.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    intervals: Vec<(Rational, Rational)>,
    /// A slope below this is far from 0.
    margin: Rational,
}

impl Limits {
    /// The limits for pieces with these ranks and slopes.
    pub fn new(ring: &Coordinates, pieces: &[(usize, Rational)]) -> Self {
        let (p, canonical) = (ring.field().characteristic(), (2 * ring.shape.genus - 2).max(0));
        let margin = if p == 0 { Rational::new() } else { Rational::from((-canonical, p)) };
        let interval = |(rank, slope): &(usize, Rational)| {
            let spread = spread(*rank, ring.shape.genus, p);
            (slope.clone() - &spread, spread + slope)
        };
        Self { intervals: pieces.iter().map(interval).collect(), margin }
    }

    /// Those of the twist by a line bundle of this degree.
    pub fn shifted(&self, degree: i64) -> Self {
        let intervals = self.intervals.iter().map(|(low, high)| (low.clone() + degree, high.clone() + degree));
        Self { intervals: intervals.collect(), margin: self.margin.clone() }
    }

    /// Those of the dual.
    pub fn dual(&self) -> Self {
        let intervals = self.intervals.iter().rev().map(|(low, high)| (-high.clone(), -low.clone()));
        Self { intervals: intervals.collect(), margin: self.margin.clone() }
    }

    /// The number of pieces that stay when the far negative ones at the end are left out.
    pub fn kept(&self) -> usize {
        self.intervals.iter().rposition(|(_, high)| *high >= self.margin).map_or(0, |last| last + 1)
    }

    /// Whether no limit slope is negative.
    pub fn is_nef(&self) -> bool {
        self.intervals.iter().all(|(low, _)| *low >= 0)
    }

    /// Whether all limit slopes are positive.
    pub fn is_ample(&self) -> bool {
        self.intervals.iter().all(|(low, _)| *low > 0)
    }

    /// The least k for which the twist by O(k) is shown to be nef, where O(1) has this degree.
    pub fn least_nef_twist(&self, degree: i64) -> i64 {
        let twists = self.intervals.iter().map(|(low, _)| (-low.clone() / degree).ceil().numer().to_i64_wrapping());
        twists.max().unwrap_or(0)
    }

    /// The largest k for which all of the twist by O(k) is far negative.
    pub fn last_far_twist(&self, degree: i64) -> i64 {
        let room = |(_, high): &(_, Rational)| (self.margin.clone() - high) / degree;
        self.intervals.iter().map(|interval| room(interval).ceil().numer().to_i64_wrapping() - 1).min().unwrap_or(0)
    }
}

/// After so many pull-backs of a semistable bundle of degree 0 in genus 1, Frobenius is injective on H¹ for ever.
pub(crate) fn elliptic_steps(ring: &Coordinates, rank: usize) -> u64 {
    (ring.field().degree() * rank) as u64 + 1
}

/// The same for a bundle that returns after `period` pull-backs, on the part of H¹ that is left. Here h¹ ≤ r·g.
pub(crate) fn periodic_steps(ring: &Coordinates, rank: usize, period: u32) -> u64 {
    u64::from(period) * rank as u64 * ring.shape.genus as u64
}
