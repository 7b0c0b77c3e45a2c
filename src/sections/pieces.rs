//! h⁰ of a power, through the Harder–Narasimhan filtration. This is Theorem 11 of `docs/method.md`.
//!
//! If F has the graded pieces Eᵢ, then ∧^s F has a filtration with the pieces G = ⊗∧^(sᵢ) Eᵢ, and Sym^q ∧^s F one with
//! the pieces ⊗Sym^(qⱼ) Gⱼ, by decreasing slope. In characteristic 0 these are semistable. So one of negative slope has
//! no H⁰, one of slope above 2g − 2 has no H¹, and only those between are eliminated. A connecting map goes from H⁰ of
//! a piece to H¹ of one of larger slope.

use super::{Power, size};
use crate::algebra::binomial;
use crate::bundle::Bundle;
use crate::context::Context;
use crate::curve::spread;
use crate::error::{Result, error};
use crate::stability::filtration;
use rug::{Integer, Rational};

/// A power with more pieces than this is taken whole.
const MOST_PIECES: u64 = 1 << 20;
/// Matrices with fewer columns than this are eliminated side by side.
const SMALL_MATRIX: u64 = 200_000;

/// What the pieces say about h⁰.
pub(super) struct Bounds {
    /// A proved lower bound.
    pub least: u64,
    /// The sum of the upper bounds for the pieces.
    pub most: u64,
    /// Whether every connecting map has a source or a target that is zero.
    pub additive: bool,
}

/// A tensor product of powers of some bundles.
#[derive(Clone)]
struct Piece {
    /// The number of each factor, and its power.
    factors: Vec<(usize, usize)>,
    rank: Integer,
    slope: Rational,
    /// No subbundle or quotient has a slope further than this from `slope`, even after pull-backs by Frobenius.
    spread: Rational,
}

/// Calls `visit` on each way to share out `total` among the places from `first` on, where place i takes at most
/// `room[i]`. The shares that are zero are not listed.
fn share_out(
    total: usize,
    room: &[usize],
    first: usize,
    shares: &mut Vec<(usize, usize)>,
    visit: &mut impl FnMut(&[(usize, usize)]) -> Result<()>,
) -> Result<()> {
    if total == 0 {
        return visit(shares);
    }
    let mut later: usize = room[first..].iter().sum();
    for place in first..room.len() {
        later -= room[place];
        for share in total.saturating_sub(later).max(1)..=total.min(room[place]) {
            shares.push((place, share));
            share_out(total - share, room, place + 1, shares, visit)?;
            shares.pop();
        }
    }
    Ok(())
}

/// The pieces of an exterior or symmetric power of a bundle with these pieces, unless they are too many.
fn power_pieces(parts: &[Piece], power: usize, exterior: bool, context: &Context) -> Result<Option<Vec<Piece>>> {
    let ranks: Vec<_> = parts.iter().map(|part| part.rank.to_usize().unwrap_or(usize::MAX)).collect();
    let room: Vec<_> = ranks.iter().map(|&rank| if exterior { rank.min(power) } else { power }).collect();
    let count = binomial(parts.len() + power - 1, power).min(if exterior {
        binomial(ranks.iter().sum(), power)
    } else {
        u64::MAX
    });
    if count > MOST_PIECES || power.min(parts.len()) > 1000 {
        return Ok(None);
    }
    context.reserve(count * (256 + 16 * power.min(parts.len()) as u64), "the pieces of the power")?;
    let mut pieces = Vec::new();
    share_out(power, &room, 0, &mut Vec::new(), &mut |factors| {
        let (slope, spread) = Default::default();
        let mut piece = Piece { factors: factors.to_vec(), rank: 1.into(), slope, spread };
        for &(part, share) in factors {
            let Piece { rank, slope, spread, .. } = &parts[part];
            piece.rank *= (rank.clone() + if exterior { 0 } else { share - 1 }).binomial(share as u32);
            piece.slope += slope.clone() * share;
            piece.spread += spread.clone() * share;
        }
        pieces.push(piece);
        context.check()
    })?;
    Ok(Some(pieces))
}

/// The tensor product of the powers that a piece names.
fn product(
    piece: &Piece,
    whole: &Bundle,
    factor: impl Fn(usize, usize) -> Result<Bundle>,
    context: &Context,
) -> Result<Bundle> {
    let mut factors = piece.factors.iter().map(|&(part, share)| factor(part, share));
    let first = factors.next().unwrap_or_else(|| Bundle::split(whole.curve(), &[0], context))?;
    factors.try_fold(first, |product, factor| product.tensor(&factor?, context))
}

/// Bounds for h⁰, or `None` if the eliminations would have `budget` columns or more.
pub(super) fn bounds(
    bundle: &Bundle,
    power: Power,
    budget: u64,
    proof: bool,
    context: &Context,
) -> Result<Option<Bounds>> {
    let (curve, filtration) = (bundle.curve(), filtration(bundle, context)?);
    let (p, canonical) = (curve.ambient().field().characteristic(), 2 * curve.genus() - 2);
    let graded = |(rank, slope): (usize, Rational)| {
        let spread = spread(rank, curve.genus(), p);
        Piece { factors: Vec::new(), rank: rank.into(), slope, spread }
    };
    let graded: Vec<_> = filtration.pieces().into_iter().map(graded).collect();
    let Some(wedges) = power_pieces(&graded, power.exterior, true, context)? else { return Ok(None) };
    let Some(mut pieces) = power_pieces(&wedges, power.symmetric, false, context)? else { return Ok(None) };
    pieces.iter_mut().for_each(|piece| piece.slope += power.twist * curve.degree());
    pieces.sort_by(|a, b| b.slope.cmp(&a.slope));

    let may_have_h0 = |piece: &Piece| piece.slope.clone() + &piece.spread >= 0;
    let is_open = |piece: &Piece| may_have_h0(piece) && piece.slope.clone() - &piece.spread <= canonical;
    let open: Vec<_> = pieces.iter().filter(|piece| is_open(piece)).collect();
    if filtration.is_semistable() && !open.is_empty() && budget < u64::MAX {
        return Ok(None);
    }
    let mut parts = Vec::new();
    if !open.is_empty() {
        parts = filtration.graded_pieces(context)?.iter().map(|part| part.pruned(context)).collect::<Result<_>>()?;
    }
    let wedge = |part: usize, share: usize| match parts[part].rank() {
        rank if rank == share && rank > 1 => parts[part].determinant(context),
        _ => parts[part].exterior_power(share, context),
    };
    let symmetric = |part: usize, share: usize| match product(&wedges[part], bundle, wedge, context)? {
        line if line.rank() == 1 && line.matrix().source().len() > 1 => line.line_power(share, context),
        other => other.symmetric_power(share, context),
    };
    let (mut bundles, mut columns) = (Vec::new(), 0_u64);
    for piece in &open {
        let piece = product(piece, bundle, symmetric, context)?;
        columns = columns.saturating_add(size::columns(&piece, power.twist));
        if columns >= budget {
            return Ok(None);
        }
        bundles.push(piece);
    }
    let small = bundles.iter().all(|piece| size::columns(piece, power.twist) < SMALL_MATRIX);
    let counts = context.map(bundles.len(), small, |i| bundles[i].count_sections(power.twist, 0, proof, context))?;

    // The connecting maps take away at most what H⁰ of each slope can find in H¹ of the larger ones.
    let (mut counts, mut additive) = (counts.into_iter(), true);
    let (mut least, mut most, mut above, mut unused) = <(Integer, Integer, Integer, Integer)>::default();
    for equal in pieces.chunk_by(|a, b| a.slope == b.slope) {
        let (mut lower, mut upper, mut euler) = <(Integer, Integer, Integer)>::default();
        for piece in equal {
            let own = ((piece.slope.clone() + (1 - curve.genus())) * &piece.rank).into_numer_denom().0;
            let plain = if may_have_h0(piece) { own.clone().max(Integer::ZERO) } else { Integer::ZERO };
            let count = if is_open(piece) { counts.next() } else { None };
            lower += count.filter(|count| count.1).map_or(plain.clone(), |count| count.0.into());
            upper += count.map_or(plain, |count| count.0.into());
            euler += own;
        }
        additive &= upper == 0 || above == 0;
        let lost = lower.clone().min(unused.clone());
        unused += lower.clone() - &euler - &lost;
        above += upper.clone() - euler;
        least += lower - lost;
        most += upper;
    }
    let word = |value: Integer| value.to_u64().ok_or(error!(Limit, "the power has more than 2^64 sections"));
    Ok(Some(Bounds { least: word(least)?, most: word(most)?, additive }))
}
