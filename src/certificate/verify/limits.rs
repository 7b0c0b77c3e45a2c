//! Checks the limits of the slopes of all pull-backs, and so a Hilbert–Kunz multiplicity: Theorem 10 of `docs/method.md`.

use super::super::schema::{End, Limits, Link, Verdict};
use super::Pieces;
use super::kernels::{Checker, Kernel};
use crate::bundle::Module;
use crate::error::{Result, require};
use rug::ops::Pow;
use rug::{Integer, Rational};

impl Checker<'_> {
    /// The ranks and slopes of the graded pieces of the pull-back number e, for large e, with the slopes divided by p^e.
    pub fn limits(&self, start: &Kernel, Limits { links, end }: &Limits) -> Result<Pieces> {
        let (bundle, genus) = (self.follow(start, links)?.0, self.ring.shape.genus);
        let pieces = match end {
            End::Pieces(proof) => {
                let pieces = self.pieces(&bundle, proof)?;
                let plain = genus <= 1 || pieces.len() == bundle.rank || bundle.is_split();
                require!(plain, InvalidCertificate, "the graded pieces are not shown to be strongly semistable");
                pieces
            }
            End::Strong(proof) => {
                let holds = self.proof(&bundle, proof)?.0 == Verdict::StronglySemistable;
                require!(holds, InvalidCertificate, "a summand is not shown to be strongly semistable");
                vec![(bundle.rank, bundle.slope())]
            }
            End::Split(split) => {
                let (pieces, subbundle) =
                    (self.pieces(&bundle, &split.filtration)?, self.subbundle(&bundle, &split.subbundle)?);
                // A subbundle at a vertex of the polygon is the term of the filtration. A wide gap splits it off.
                let splits = |at: usize| {
                    pieces[..at].iter().map(|(rank, _)| rank).sum::<usize>() == subbundle.rank
                        && pieces[..at].iter().map(|(rank, slope)| slope.clone() * rank).sum::<Rational>()
                            == subbundle.degree
                        && pieces[at - 1].1.clone() - &pieces[at].1 > 2 * genus - 2
                };
                require!((1..pieces.len()).any(splits), InvalidCertificate, "a subbundle is not shown to be a summand");
                let quotient = self.kernel(self.read(&split.quotient.matrix)?, &split.invariants)?;
                let image = Module {
                    kernel: Some(bundle.matrix.clone()),
                    map: Some(subbundle.matrix.clone()),
                    relations: None,
                };
                self.module(&quotient, &image, &split.quotient)?;
                [self.limits(&subbundle, &split.parts[0])?, self.limits(&quotient, &split.parts[1])?].concat()
            }
        };
        Ok(self.before(start, links, &bundle, pieces))
    }

    /// The limits of `start`, from those of the bundle to which the links lead. A twist keeps their distances from the slope.
    pub fn before(&self, start: &Kernel, links: &[Link], end: &Kernel, pieces: Pieces) -> Pieces {
        let count = |kind: fn(&&Link) -> bool| links.iter().filter(kind).count() as u32;
        let power = Integer::from(self.ring.field().characteristic()).pow(count(|link| matches!(link, Link::Pullback)));
        let scale = if count(|link| matches!(link, Link::Dual(_))) % 2 == 0 { power } else { -power };
        pieces.into_iter().map(|(rank, slope)| (rank, (slope - end.slope()) / &scale + start.slope())).collect()
    }

    /// Whether the matrix is one row of forms without a common zero.
    pub fn is_primary(&self, Kernel { matrix, rank, degree, .. }: &Kernel) -> bool {
        matrix.target.len() == 1
            && rank + 1 == matrix.source.len()
            && *degree == i128::from(self.ring.shape.degree) * i128::from(matrix.excess())
    }

    /// The multiplicity of those forms, given the limits for their syzygy bundle.
    pub fn hilbert_kunz(&self, Kernel { matrix, .. }: &Kernel, limits: &Pieces) -> Rational {
        let (degree, target) = (self.ring.shape.degree, matrix.target[0]);
        let slopes = limits.iter().map(|(rank, slope)| (slope.clone() / degree - target).square() * rank);
        let forms = matrix.source.iter().map(|twist| Rational::from(target - twist).square());
        (slopes.sum::<Rational>() - forms.sum::<Rational>()) * degree / 2
    }
}
