//! Checks the curve, ranks and degrees, and the steps from one kernel bundle to another.

use super::super::schema::{Invariants, Link, Matrix, Measure, Place, Presentation, Site, Smooth, Subbundle};
use super::local::{Local, read_matrix};
use crate::algebra::{FormMatrix, Polynomial, checked_twist, tensor_matrix};
use crate::context::Context;
use crate::curve::ring::{Columns, Coordinates};
use crate::error::{Result, error, require};
use rug::Rational;

/// A kernel bundle whose rank and degree have been checked.
#[derive(Clone)]
pub struct Kernel {
    pub matrix: FormMatrix,
    pub rank: usize,
    pub degree: i128,
    /// The nonzero kernels of the blocks of the matrix, if these were checked apart.
    pub summands: Vec<Kernel>,
}

impl Kernel {
    /// Whether it is known to be a sum of line bundles.
    pub fn is_split(&self) -> bool {
        self.rank == 1 || self.rank == self.summands.len()
    }

    /// The same operation on the bundle and on its summands.
    fn map(&self, operation: &impl Fn(&Self) -> Result<(FormMatrix, i128)>) -> Result<Self> {
        let (matrix, degree) = operation(self)?;
        let summands = self.summands.iter().map(|summand| summand.map(operation)).collect::<Result<_>>()?;
        Ok(Self { matrix, rank: self.rank, degree, summands })
    }

    pub fn slope(&self) -> Rational {
        Rational::from((self.degree, self.rank))
    }
}

/// A bundle as the cokernel of `relations` modulo torsion, by way of `generators`.
pub struct Presented {
    pub generators: FormMatrix,
    relations: FormMatrix,
    pub dual: Kernel,
}

pub struct Checker<'a> {
    pub ring: &'a Coordinates,
    pub context: &'a Context,
}

impl Checker<'_> {
    pub fn local(&self, place: &Place) -> Result<Local<'_>> {
        Local::new(self.ring, place, self.context)
    }

    pub fn read(&self, matrix: &Matrix) -> Result<FormMatrix> {
        read_matrix(&self.ring.ambient, matrix, self.context)
    }

    pub fn rank_at(&self, matrix: &FormMatrix, site: &Site) -> Result<usize> {
        self.local(&site.place)?.rank_at(matrix, &site.point)
    }

    pub fn vanishes(&self, left: &FormMatrix, right: &FormMatrix, fault: &str) -> Result<()> {
        require!(self.ring.annihilates(left, right, self.context)?, InvalidCertificate, "{fault}");
        Ok(())
    }

    /// Lemma 2 of `docs/method.md`: the curve is smooth and geometrically connected.
    pub fn curve(&self, equations: &[Polynomial], proof: &Smooth) -> Result<()> {
        let (ambient, basis) = (&self.ring.ambient, self.ring.basis(self.context)?);
        let is_basis = crate::algebra::is_basis(ambient, basis, equations, self.ring.shape.chart, self.context)?;
        require!(is_basis, Internal, "the Gröbner basis of the curve fails Buchberger's criterion");
        let local = self.local(&proof.place)?;
        let read = |matrix| read_matrix(&local.ring.ambient, matrix, self.context);
        let pairs = proof
            .combinations
            .iter()
            .map(|(left, right)| Ok((read(left)?, read(right)?)))
            .collect::<Result<Vec<_>>>()?;
        let minors =
            local.ring.jacobian_row(&local.reduce(&self.ring.ambient.jacobian(equations)?)?, &pairs, self.context)?;
        require!(local.is_onto(&minors, proof.twist)?, InvalidCertificate, "the curve is not shown to be smooth");
        let (conditions, layout) = local.rows(&FormMatrix::zero(vec![0], Vec::new()), 0, Columns::Sheaf)?;
        require!(
            local.plain().rank(conditions, layout.cells.len())? + 1 == layout.cells.len(),
            InvalidCertificate,
            "the curve is not shown to be connected"
        );
        Ok(())
    }

    /// The rank and degree of the kernel of a matrix, which must not be zero.
    pub fn kernel(&self, matrix: FormMatrix, proof: &Invariants) -> Result<Kernel> {
        let kernel = match proof {
            Invariants::Whole(proof) => self.measure(matrix, proof)?,
            Invariants::Blocks(proofs) => self.blocks(matrix, proofs)?,
        };
        require!(kernel.rank > 0, InvalidCertificate, "a bundle is not shown to have a positive rank");
        Ok(kernel)
    }

    /// The kernel of a matrix is the sum of the kernels of its blocks. A zero column gives a line bundle.
    fn blocks(&self, matrix: FormMatrix, proofs: &[Measure]) -> Result<Kernel> {
        let (blocks, mut summands) =
            (matrix.blocks(self.ring.field()).into_iter().map(|block| block.matrix), Vec::new());
        let (mut proofs, miscounted) = (proofs.iter(), || error!(InvalidCertificate, "a matrix has other blocks"));
        for matrix in blocks {
            let degree = i128::from(self.ring.shape.degree) * i128::from(matrix.source[0]);
            summands.push(match matrix.target.len() {
                0 => Kernel { matrix, rank: 1, degree, summands: Vec::new() },
                _ => self.measure(matrix, proofs.next().ok_or_else(miscounted)?)?,
            });
        }
        proofs.next().map_or(Ok(()), |_| Err(miscounted()))?;
        summands.retain(|summand| summand.rank > 0);
        let (rank, degree) =
            summands.iter().fold((0, 0), |sum, summand| (sum.0 + summand.rank, sum.1 + summand.degree));
        Ok(Kernel { matrix, rank, degree, summands })
    }

    /// Lemma 3. A matrix that is injective at a point has no kernel.
    fn measure(&self, matrix: FormMatrix, proof: &Measure) -> Result<Kernel> {
        let (local, shape, twist) = (self.local(&proof.site.place)?, &self.ring.shape, checked_twist(proof.twist)?);
        let (reduced, rank) =
            (local.reduce(&matrix)?, matrix.source.len() - local.rank_at(&matrix, &proof.site.point)?);
        let degree = match &proof.generators {
            _ if rank == 0 => 0,
            None => {
                let onto = rank + matrix.target.len() == matrix.source.len() && local.is_onto(&reduced, twist)?;
                require!(onto, InvalidCertificate, "a matrix is not onto in the given twist");
                i128::from(shape.degree) * i128::from(matrix.excess())
            }
            Some(generators) => {
                let generators = self.read(generators)?;
                self.vanishes(&matrix, &generators, "the generators of a bundle are not in the kernel of its matrix")?;
                require!(
                    twist > shape.complete_twist(&matrix.source),
                    InvalidCertificate,
                    "a twist is too low for this ring"
                );
                let at_least = local.rank_in(&local.reduce(&generators)?, twist)?;
                let before = local.rank_in(&reduced, twist - 1)?;
                let at_most = shape.total_dimension(&matrix.source, twist - 1) - before + rank * shape.degree as usize;
                require!(
                    at_least == at_most,
                    InvalidCertificate,
                    "the generators do not give all sections of a bundle"
                );
                at_least as i128 - shape.euler(rank, 0, twist)
            }
        };
        let agrees = (rank, degree) == (proof.rank, proof.degree.into());
        require!(
            agrees,
            InvalidCertificate,
            "a bundle has rank {rank} and degree {degree}, not {} and {}",
            proof.rank,
            proof.degree
        );
        Ok(Kernel { matrix, rank, degree, summands: Vec::new() })
    }

    /// A proper subbundle.
    pub fn subbundle(&self, bundle: &Kernel, proof: &Subbundle) -> Result<Kernel> {
        let rows = self.read(&proof.rows)?;
        require!(
            rows.source == bundle.matrix.source,
            InvalidCertificate,
            "the rows of a subbundle do not fit the bundle"
        );
        let subbundle = self.kernel(bundle.matrix.above(&rows), &proof.invariants)?;
        require!(subbundle.rank < bundle.rank, InvalidCertificate, "a subbundle is not proper");
        Ok(subbundle)
    }

    /// Lemma 4: the image of the generators has the rank and degree of the bundle, so it is the bundle.
    pub fn presentation(&self, bundle: &Kernel, proof: &Presentation) -> Result<Presented> {
        self.presented(bundle, self.read(&proof.generators)?, self.read(&proof.relations)?, &proof.site, &proof.dual)
    }

    pub fn presented(
        &self,
        bundle: &Kernel,
        generators: FormMatrix,
        relations: FormMatrix,
        site: &Site,
        dual: &Invariants,
    ) -> Result<Presented> {
        self.vanishes(&bundle.matrix, &generators, "the generators of a presentation are not in the bundle")?;
        self.vanishes(&generators, &relations, "the relations of a presentation do not hold")?;
        let dual = self.kernel(relations.transpose(), dual)?;
        let generates = self.rank_at(&generators, site)? == bundle.rank
            && (dual.rank, -dual.degree) == (bundle.rank, bundle.degree);
        require!(generates, InvalidCertificate, "a presentation does not present its bundle");
        Ok(Presented { generators, relations, dual })
    }

    /// The images of the generators under a map of bundles.
    pub fn map(&self, source: &Presented, target: &Kernel, images: &Matrix) -> Result<FormMatrix> {
        let images = self.read(images)?;
        self.vanishes(&target.matrix, &images, "a map does not land in its target")?;
        self.vanishes(&images, &source.relations, "a map does not respect the relations")?;
        Ok(images)
    }

    /// The entries in normal form, so that equal maps have equal matrices.
    pub fn normal_form(&self, matrix: &FormMatrix) -> Result<FormMatrix> {
        self.ring.compose(matrix, &FormMatrix::identity(&self.ring.ambient, &matrix.source), self.context)
    }

    /// The bundle at the end of a chain of twists, duals and pull-backs, and the number of pull-backs.
    pub fn follow(&self, start: &Kernel, links: &[Link]) -> Result<(Kernel, usize)> {
        let (mut bundle, mut pullbacks, p) = (start.clone(), 0, self.ring.field().characteristic());
        require!(p > 0, InvalidCertificate, "there is no Frobenius map in characteristic 0");
        for link in links {
            self.context.check()?;
            bundle = match link {
                Link::Dual(proof) => self.presentation(&bundle, proof)?.dual,
                Link::Tensor { matrix, invariants } => {
                    let line = self.kernel(self.read(matrix)?, invariants)?;
                    require!(line.rank == 1, InvalidCertificate, "a bundle is twisted by one that is no line bundle");
                    let matrix = tensor_matrix(&bundle.matrix, &line.matrix, self.context)?;
                    let degree = bundle.degree + bundle.rank as i128 * line.degree;
                    Kernel { matrix, rank: bundle.rank, degree, summands: Vec::new() }
                }
                Link::Twist(twist) => self.twisted(&bundle, *twist)?,
                Link::Pullback => {
                    pullbacks += 1;
                    self.pulled_back(&bundle)?
                }
            };
        }
        Ok((bundle, pullbacks))
    }

    pub fn twisted(&self, bundle: &Kernel, twist: i64) -> Result<Kernel> {
        bundle.map(&|Kernel { matrix, rank, degree, .. }| {
            let gain = *rank as i128 * i128::from(checked_twist(twist)?) * i128::from(self.ring.shape.degree);
            Ok((matrix.twisted(twist)?, degree + gain))
        })
    }

    pub fn pulled_back(&self, bundle: &Kernel) -> Result<Kernel> {
        let p = crate::bundle::frobenius_power(self.ring.field(), 1)?;
        bundle.map(&|Kernel { matrix, degree, .. }| {
            let degree = degree.checked_mul(p.into()).filter(|degree| degree.abs() < 1 << 100);
            let degree = degree.ok_or(error!(InvalidCertificate, "a degree is too large"))?;
            Ok((matrix.frobenius(&self.ring.ambient, p)?, degree))
        })
    }
}
