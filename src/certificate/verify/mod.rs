//! The checker. It is deterministic, searches for nothing, and has its own elimination.
//!
//! It shares with the rest of the library the arithmetic of `field`, `algebra` and `curve::ring`; `docs/certificates.md`
//! lists what that covers. The numbers of the results are those of `docs/method.md`.

mod given;
mod kernels;
mod limits;
mod line;
mod local;
mod plain;
mod theta;

pub(super) use kernels::{Checker, Kernel};
pub(super) use local::{read_form, read_number, read_numbers, read_place, read_rows};
pub(super) use plain::{Plain, Row, Span, Sparse, sparse};
pub(super) use theta::Test;

use super::schema::{File, Link, Proof, Subbundle, Theta, Verdict};
use crate::bundle::Bundle;
use crate::context::Context;
use crate::error::{ErrorKind, Result, error, require};
use rug::Rational;
use std::collections::BTreeMap;

/// The rank and slope of each graded piece, by decreasing slope.
type Pieces = Vec<(usize, Rational)>;

/// Returns the claim that the file proves about a bundle. Its rank and degree are not taken on trust.
pub(super) fn check(file: &File, given: &Bundle, context: &Context) -> Result<String> {
    let (curve, rank, degree) = (given.curve(), given.rank(), given.degree());
    let checker = Checker { ring: curve.ring(), context };
    let of_bundle = || {
        let bundle = checker.kernel(given.matrix().clone(), &file.invariants)?;
        let agrees = (bundle.rank, bundle.degree) == (rank, degree.into());
        require!(
            agrees,
            InvalidCertificate,
            "the proof shows the rank {} and the degree {}",
            bundle.rank,
            bundle.degree
        );
        let (verdict, mut claim, limits) = checker.with_limits(&bundle, &file.proof)?;
        require!(verdict == file.verdict, InvalidCertificate, "the proof is one of another verdict");
        match (given.definition(), &file.given, limits) {
            (Some(definition), Some(proof), _) => {
                checker.given(&bundle, &definition.meaning, proof)?;
                claim += &format!("; it is {}", definition.name);
            }
            (Some(definition), None, _) => claim += &format!("; that it is {} is not covered", definition.name),
            (None, _, Some(limits)) if checker.is_primary(&bundle) => {
                claim += &format!(
                    "; its ideal has the Hilbert–Kunz multiplicity {}",
                    checker.hilbert_kunz(&bundle, &limits)
                );
            }
            (None, ..) => {}
        }
        Ok(format!("the bundle of rank {rank} and degree {degree} {claim}"))
    };
    let (smooth, claim) = context.join(|| checker.curve(curve.equations(), &file.smooth), of_bundle);
    smooth.and(claim).map_err(as_refusal)
}

/// Any fault but a limit or an interruption is the certificate's.
pub(super) fn as_refusal(error: crate::error::Error) -> crate::error::Error {
    match error.kind() {
        ErrorKind::Limit | ErrorKind::Interrupted | ErrorKind::InvalidCertificate => error,
        _ => error!(InvalidCertificate, "the certificate is malformed: {error}"),
    }
}

impl Checker<'_> {
    /// The graded pieces, by either proof of a filtration.
    pub fn pieces(&self, bundle: &Kernel, proof: &Proof) -> Result<Pieces> {
        match proof {
            Proof::Filtration { subbundles, edges } => self.filtration(bundle, subbundles, edges),
            Proof::Sum(proofs) => self.sum(bundle, proofs),
            _ => Err(error!(InvalidCertificate, "a filtration is missing")),
        }
    }

    pub fn proof(&self, bundle: &Kernel, proof: &Proof) -> Result<(Verdict, String)> {
        self.with_limits(bundle, proof).map(|(verdict, claim, _)| (verdict, claim))
    }

    /// The verdict, the claim, and the limits of the slopes of the pull-backs if the proof shows them.
    fn with_limits(&self, bundle: &Kernel, proof: &Proof) -> Result<(Verdict, String, Option<Pieces>)> {
        let mut found = None;
        let (verdict, claim) = match proof {
            Proof::Filtration { .. } | Proof::Sum(_) => verdict(self.pieces(bundle, proof)?),
            Proof::Closure(proof) => (Verdict::Closure, self.closure(bundle, proof)?),
            Proof::Coprime { theta } => {
                self.semistable(bundle, theta.as_ref())?;
                require!(
                    *bundle.slope().denom() == bundle.rank,
                    InvalidCertificate,
                    "the rank and the degree are not coprime"
                );
                (Verdict::Stable, "is stable".to_owned())
            }
            Proof::Irreducible { theta, steps } => {
                self.stable(bundle, theta, steps)?;
                (Verdict::Stable, "is stable".to_owned())
            }
            Proof::Subbundle(proof) => {
                let subbundle = self.subbundle(bundle, proof)?;
                require!(
                    subbundle.slope() >= bundle.slope(),
                    InvalidCertificate,
                    "the subbundle has a smaller slope than the bundle"
                );
                (
                    Verdict::NotStable,
                    format!(
                        "is not stable: it has a subbundle of rank {} and slope {}",
                        subbundle.rank,
                        subbundle.slope()
                    ),
                )
            }
            Proof::Endomorphism { presentation, images } => {
                let presented = self.presentation(bundle, presentation)?;
                let images = self.normal_form(&self.map(&presented, bundle, images)?)?;
                let scalar = images.is_multiple_of(&self.normal_form(&presented.generators)?, &self.ring.ambient);
                require!(!scalar, InvalidCertificate, "the endomorphism is a scalar");
                (Verdict::NotStable, "is not stable: it has an endomorphism that is not a scalar".to_owned())
            }
            // A pull-back of an unstable bundle is unstable, so the earlier ones are semistable too.
            Proof::UnstablePullback { to_stable, theta, to_unstable, subbundle, limits } => {
                let (stable, before) = self.follow(bundle, to_stable)?;
                let (unstable, further) = self.follow(&stable, to_unstable)?;
                let first = before + further;
                require!(
                    further == usize::from(first > 0),
                    InvalidCertificate,
                    "the unstable pull-back does not follow the semistable one"
                );
                if first > 0 {
                    self.semistable(&stable, theta.as_ref())?;
                }
                require!(
                    self.subbundle(&unstable, subbundle)?.slope() > unstable.slope(),
                    InvalidCertificate,
                    "the subbundle does not destabilize"
                );
                if let Some(limits) = limits {
                    let pieces = self.before(&stable, to_unstable, &unstable, self.limits(&unstable, limits)?);
                    found = Some(self.before(bundle, to_stable, &stable, pieces));
                }
                (
                    Verdict::NotStronglySemistable,
                    format!("is not strongly semistable: its first unstable pull-back is number {first}"),
                )
            }
            // The remaining proofs are those of Theorem 9.
            Proof::LowGenusOrRank { twist, theta } => {
                require!(
                    bundle.is_split() || self.ring.shape.genus <= 1,
                    InvalidCertificate,
                    "the genus is above 1, and the bundle is not shown to be a sum of line bundles"
                );
                self.semistable(&self.follow(bundle, &[Link::Twist(*twist)])?.0, theta.as_ref())?;
                (Verdict::StronglySemistable, "is strongly semistable".to_owned())
            }
            Proof::Extension { links, theta, not_stable } => {
                let (pulled, number) = self.follow(bundle, links)?;
                self.semistable(&pulled, theta.as_ref())?;
                let splits = pulled.rank == 2 && self.proof(&pulled, not_stable)?.0 == Verdict::NotStable;
                require!(
                    splits,
                    InvalidCertificate,
                    "the pull-back is not shown to be an extension of two line bundles"
                );
                // Only a subbundle is known over the ground field.
                let field =
                    if matches!(**not_stable, Proof::Subbundle(_)) { "" } else { " over the algebraic closure" };
                (
                    Verdict::StronglySemistable,
                    format!(
                        "is strongly semistable: its pull-back number {number} is an extension of line bundles of one degree{field}"
                    ),
                )
            }
            Proof::Periodic { to_first, to_second, presentation, images, site } => {
                let (first, before) = self.follow(bundle, to_first)?;
                let (second, further) = self.follow(&first, to_second)?;
                let map = self.map(&self.presentation(&first, presentation)?, &second, images)?;
                let invertible = first.degree == second.degree && self.rank_at(&map, site)? == bundle.rank;
                require!(
                    further > 0 && invertible,
                    InvalidCertificate,
                    "the map is no isomorphism between two pull-backs"
                );
                // After an odd number of duals the later pull-back is the dual of the earlier, which returns twice as late.
                let duals = to_second.iter().filter(|link| matches!(link, Link::Dual(_))).count();
                (
                    Verdict::StronglySemistable,
                    format!(
                        "is strongly semistable: its pull-backs repeat from number {before} to {}, up to a twist",
                        before + further * (1 + duals % 2)
                    ),
                )
            }
        };
        let own = (verdict == Verdict::StronglySemistable).then(|| vec![(bundle.rank, bundle.slope())]);
        Ok((verdict, claim, own.or(found)))
    }

    /// Theorem 6: the subbundles span a concave polygon, and no subbundle lies above any edge.
    fn filtration(&self, bundle: &Kernel, subbundles: &[Subbundle], edges: &[Theta]) -> Result<Pieces> {
        let mut vertices = subbundles.iter().map(|proof| self.subbundle(bundle, proof)).collect::<Result<Vec<_>>>()?;
        vertices.push(bundle.clone());
        let needed = if bundle.rank == 1 { 0 } else { vertices.len() };
        require!(edges.len() == needed, InvalidCertificate, "the polygon needs {needed} theta tests");
        let (mut rank, mut degree, mut last, mut pieces) = (0, 0, None, Vec::new());
        for (vertex, edge) in vertices.iter().zip(edges) {
            require!(vertex.rank > rank, InvalidCertificate, "the ranks of the subbundles do not increase");
            let slope = Rational::from((vertex.degree - degree, vertex.rank - rank));
            require!(
                last.is_none_or(|last| slope < last),
                InvalidCertificate,
                "the slopes of the pieces do not decrease"
            );
            self.bound(bundle, &slope, &(degree - slope.clone() * rank), edge)?;
            pieces.push((vertex.rank - rank, slope.clone()));
            (rank, degree, last) = (vertex.rank, vertex.degree, Some(slope));
        }
        Ok(if edges.is_empty() { vec![(1, bundle.slope())] } else { pieces })
    }

    /// The graded pieces of a direct sum are the sums of those of the summands.
    fn sum(&self, bundle: &Kernel, proofs: &[Proof]) -> Result<Pieces> {
        require!(!bundle.summands.is_empty(), InvalidCertificate, "the bundle is not shown to be a direct sum");
        let (mut proofs, mut ranks) = (proofs.iter(), BTreeMap::new());
        for summand in &bundle.summands {
            let pieces = match (summand.rank > 1).then(|| proofs.next()) {
                None => vec![(1, summand.slope())],
                Some(Some(Proof::Filtration { subbundles, edges })) => self.filtration(summand, subbundles, edges)?,
                Some(_) => return Err(error!(InvalidCertificate, "the filtration of a summand is missing")),
            };
            pieces.into_iter().for_each(|(rank, slope)| *ranks.entry(slope).or_insert(0) += rank);
        }
        require!(proofs.next().is_none(), InvalidCertificate, "there are more filtrations than summands");
        Ok(ranks.into_iter().rev().map(|(slope, rank)| (rank, slope)).collect())
    }
}

fn verdict(pieces: Pieces) -> (Verdict, String) {
    if pieces.len() == 1 {
        return (Verdict::Semistable, "is semistable".to_owned());
    }
    let pieces: Vec<_> = pieces.iter().map(|(rank, slope)| format!("({rank}, {slope})")).collect();
    let claim = format!("is not semistable: its graded pieces have the ranks and slopes {}", pieces.join(", "));
    (Verdict::NotSemistable, claim)
}
