//! Writes down the evidence that a search found.

use super::schema::{self, Proof, Verdict};
use crate::algebra::{FormMatrix, Polynomial, PolynomialRing};
use crate::bundle::{
    Bundle, Definition, Invariants, Meaning, Presentation, Summand, Syzygies, TEST_POINTS, in_some_model,
};
use crate::context::Context;
use crate::curve::Curve;
use crate::error::{Result, error};
use crate::field::{Field, Reduction, Scalar};
use crate::frobenius::{Descent, End, Link, Settled, Stage, Strong};
use crate::linalg::Dense;
use crate::stability::{Evidence, Filtration, Stability, Theta};
use std::cell::Cell;

pub(super) fn number(field: &Field, value: &Scalar) -> schema::Number {
    field.coordinates(value).iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

pub(super) fn numbers(field: &Field, values: &[Scalar]) -> Vec<schema::Number> {
    values.iter().map(|value| number(field, value)).collect()
}

pub(super) fn terms(field: &Field, form: &Polynomial) -> schema::Terms {
    form.terms().iter().map(|(monomial, c)| (monomial.to_vec(), number(field, c))).collect()
}

pub(super) fn matrix(ring: &PolynomialRing, matrix: &FormMatrix) -> schema::Matrix {
    let entries = matrix.entries(ring).into_iter().map(|(row, column, form)| (row, column, terms(ring.field(), &form)));
    schema::Matrix { source: matrix.source.clone(), target: matrix.target.clone(), entries: entries.collect() }
}

pub(super) fn place(reduction: &Reduction) -> schema::Place {
    let field = &reduction.target;
    let modulus = field.minimal_polynomial().iter().filter(|_| field.degree() > 1).map(ToString::to_string).collect();
    schema::Place {
        characteristic: field.characteristic().to_string(),
        modulus,
        generator: number(field, &reduction.generator),
    }
}

pub(super) fn weights(rows: &Dense) -> schema::Weights {
    rows.to_rows().iter().map(|row| numbers(&rows.field, row)).collect()
}

fn theta(theta: &Theta) -> schema::Theta {
    let points = |points: &[Vec<Scalar>]| points.iter().map(|point| numbers(theta.model.field(), point)).collect();
    let (base, points) = (points(&theta.base), points(&theta.points));
    schema::Theta {
        place: place(&theta.model.reduction),
        twist: theta.twist,
        base,
        points,
        weights: weights(&theta.weights),
    }
}

pub(super) struct Writer<'a> {
    pub curve: &'a Curve,
    pub context: &'a Context,
    /// The lowest version that knows all that was written.
    pub version: Cell<u32>,
}

impl Writer<'_> {
    pub fn matrix(&self, exact: &FormMatrix) -> schema::Matrix {
        matrix(self.curve.ambient(), exact)
    }

    pub fn needs(&self, version: u32) {
        self.version.set(self.version.get().max(version));
    }

    pub fn smooth(&self) -> Result<schema::Smooth> {
        let evidence = self.curve.smoothness(self.context)?;
        let ring = &evidence.model.ring.ambient;
        let combinations =
            evidence.pairs.iter().map(|(left, right)| (matrix(ring, left), matrix(ring, right))).collect();
        Ok(schema::Smooth { place: place(&evidence.model.reduction), combinations, twist: evidence.twist })
    }

    pub fn invariants(&self, bundle: &Bundle) -> Result<schema::Invariants> {
        let summands = bundle.summands(self.context)?;
        if summands.is_empty() {
            return self.whole(bundle);
        }
        self.needs(2);
        let measure = |Summand { block, bundle }: &Summand| match bundle {
            Some(bundle) => Ok(self.measure(bundle.invariants(self.context)?)),
            None => Ok(self.measure(&Invariants::new(self.curve, &block.matrix, None, false, self.context)?)),
        };
        let with_rows = summands.iter().filter(|summand| !summand.block.matrix.target.is_empty());
        with_rows.map(measure).collect::<Result<_>>().map(schema::Invariants::Blocks)
    }

    fn whole(&self, bundle: &Bundle) -> Result<schema::Invariants> {
        Ok(schema::Invariants::Whole(Box::new(self.measure(bundle.invariants(self.context)?))))
    }

    fn measure(&self, evidence: &Invariants) -> schema::Measure {
        let site = schema::Site {
            place: place(&evidence.model.reduction),
            point: numbers(evidence.model.field(), &evidence.point),
        };
        let generators = evidence.generators.as_ref().map(|generators| self.matrix(generators));
        schema::Measure { rank: evidence.rank, degree: evidence.degree, site, twist: evidence.twist, generators }
    }

    /// A point where a matrix has its generic rank, which is known.
    pub fn site(&self, matrix: &FormMatrix, rank: usize) -> Result<schema::Site> {
        in_some_model(self.curve, matrix, self.context, |reduced| {
            let best = reduced
                .model
                .best_point(&reduced.local, TEST_POINTS, self.context)?
                .filter(|(_, found)| *found == rank);
            Ok(best.map(|(point, _)| schema::Site {
                place: place(&reduced.model.reduction),
                point: numbers(reduced.field(), &point),
            }))
        })
    }

    /// A subbundle whose matrix begins with the rows of the bundle's.
    pub fn subbundle(&self, bundle: &Bundle, subbundle: &Bundle) -> Result<schema::Subbundle> {
        let rows = subbundle.matrix().select_rows(bundle.matrix().target.len()..subbundle.matrix().target.len());
        let invariants = if subbundle.is_measured() { self.whole(subbundle)? } else { self.invariants(subbundle)? };
        Ok(schema::Subbundle { rows: self.matrix(&rows), invariants })
    }

    pub fn presentation(&self, presentation: &Presentation) -> Result<schema::Presentation> {
        Ok(schema::Presentation {
            generators: self.matrix(&presentation.generators),
            site: self.site(&presentation.generators, presentation.dual.rank())?,
            relations: self.matrix(&presentation.relations),
            dual: self.invariants(&presentation.dual)?,
        })
    }

    fn links(&self, stages: &[Stage]) -> Result<Vec<schema::Link>> {
        let link = |link: &Link| match link {
            Link::Twist(twist) => Ok(schema::Link::Twist(*twist)),
            Link::Pullback => Ok(schema::Link::Pullback),
            Link::Dual(presentation) => Ok(schema::Link::Dual(Box::new(self.presentation(presentation)?))),
            Link::Tensor(line) => {
                self.needs(3);
                Ok(schema::Link::Tensor { matrix: self.matrix(line.matrix()), invariants: self.invariants(line)? })
            }
        };
        stages.iter().flat_map(|stage| &stage.links).map(link).collect()
    }

    fn edges(&self, filtration: &Filtration) -> Result<Vec<schema::Theta>> {
        Ok(filtration.edges(self.context)?.iter().map(theta).collect())
    }

    pub fn filtration(&self, filtration: &Filtration) -> Result<(Verdict, Proof)> {
        let verdict = if filtration.is_semistable() { Verdict::Semistable } else { Verdict::NotSemistable };
        if !filtration.summands.is_empty() {
            let tested = filtration.summands.iter().filter(|own| own.bundle().rank() > 1);
            return Ok((verdict, Proof::Sum(tested.map(|own| Ok(self.filtration(own)?.1)).collect::<Result<_>>()?)));
        }
        let proper = &filtration.subbundles()[..filtration.subbundles().len() - 1];
        let subbundles = proper.iter().map(|step| self.subbundle(filtration.bundle(), step)).collect::<Result<_>>()?;
        Ok((verdict, Proof::Filtration { subbundles, edges: self.edges(filtration)? }))
    }

    pub fn stability(&self, bundle: &Bundle, stability: &Stability) -> Result<(Verdict, Proof)> {
        let proof = match &stability.0 {
            Evidence::Coprime(filtration) => Proof::Coprime { theta: self.edges(filtration)?.pop() },
            Evidence::Irreducible(test, steps) => {
                Proof::Irreducible { theta: theta(test), steps: steps.iter().map(weights).collect() }
            }
            Evidence::Subbundle { subbundle, .. } => Proof::Subbundle(self.subbundle(bundle, subbundle)?),
            Evidence::Endomorphism(presentation, images) => {
                Proof::Endomorphism { presentation: self.presentation(presentation)?, images: self.matrix(images) }
            }
        };
        Ok((if stability.is_stable() { Verdict::Stable } else { Verdict::NotStable }, proof))
    }

    /// The way to a bundle from its definition.
    pub fn given(&self, bundle: &Bundle, definition: &Definition) -> Result<schema::Given> {
        self.needs(4);
        let mut given =
            schema::Given { matrix: self.matrix(bundle.matrix()), cycles: None, syzygies: None, onto: None };
        let Meaning::Module(parts) = &definition.meaning else { return Ok(given) };
        let route = &parts.1;
        if let Some(cycles) = &route.cycles {
            given.cycles = Some((self.invariants(cycles)?, self.presentation(cycles.presentation(self.context)?)?));
        }
        if let Some(Syzygies { both, columns, rank }) = &route.syzygies {
            let sites = [self.site(both, both.source.len() - rank)?, self.site(columns, *rank)?];
            given.syzygies = Some((self.matrix(columns), sites));
        }
        if let Some(images) = &route.projection {
            let (site, dual) = (self.site(images, bundle.rank())?, self.invariants(&route.dual)?);
            given.onto = Some(schema::Onto { images: self.matrix(images), site, dual });
        }
        Ok(given)
    }

    pub fn limits(&self, Descent { stages, end }: &Descent) -> Result<schema::Limits> {
        let end = match end {
            End::Pieces(filtration) => schema::End::Pieces(Box::new(self.filtration(filtration)?.1)),
            End::Strong(stages, verdict) => schema::End::Strong(Box::new(self.frobenius(stages, verdict)?.1)),
            End::Split { filtration, subbundle, quotient, parts } => schema::End::Split(Box::new(schema::Split {
                filtration: self.filtration(filtration)?.1,
                // The proofs for the subbundle use its blocks, if it has any.
                subbundle: schema::Subbundle {
                    invariants: self.invariants(subbundle)?,
                    ..self.subbundle(filtration.bundle(), subbundle)?
                },
                quotient: self.given(quotient, quotient.definition().expect("a quotient has a definition"))?,
                invariants: self.invariants(quotient)?,
                parts: [self.limits(&parts[0])?, self.limits(&parts[1])?],
            })),
        };
        Ok(schema::Limits { links: self.links(stages)?, end })
    }

    /// The verdict on strong semistability, given the stages up to the one that decides.
    pub fn frobenius(&self, stages: &[Stage], verdict: &Strong) -> Result<(Verdict, Proof)> {
        let (earlier, latest) = stages.split_at(stages.len() - 1);
        let (test, last) = (
            |stage: Option<&Stage>| {
                stage.map_or(Ok(None), |stage| self.edges(&stage.filtration).map(|mut edges| edges.pop()))
            },
            &latest[0],
        );
        Ok(match verdict {
            Strong::No => {
                let subbundle = self.subbundle(last.bundle(), &last.filtration.subbundles()[0])?;
                let (to_stable, to_unstable) = (self.links(earlier)?, self.links(latest)?);
                (
                    Verdict::NotStronglySemistable,
                    Proof::UnstablePullback {
                        to_stable,
                        theta: test(earlier.last())?,
                        to_unstable,
                        subbundle,
                        limits: None,
                    },
                )
            }
            Strong::Yes(Settled::Plainly) => {
                (Verdict::StronglySemistable, Proof::LowGenusOrRank { twist: -last.shift, theta: test(Some(last))? })
            }
            Strong::Yes(Settled::Periodic(first, isomorphism)) => {
                let (to_first, to_second) = stages.split_at(first + 1);
                let proof = Proof::Periodic {
                    to_first: self.links(to_first)?,
                    to_second: self.links(to_second)?,
                    presentation: self.presentation(&isomorphism.presentation)?,
                    images: self.matrix(&isomorphism.images),
                    site: self.site(&isomorphism.images, last.bundle().rank())?,
                };
                (Verdict::StronglySemistable, proof)
            }
            Strong::Yes(Settled::Extension(stability)) => {
                let not_stable = Box::new(self.stability(last.bundle(), stability)?.1);
                let (links, theta) = (self.links(stages)?, test(Some(last))?);
                (Verdict::StronglySemistable, Proof::Extension { links, theta, not_stable })
            }
            Strong::Unknown => {
                return Err(error!(
                    InvalidArgument,
                    "strong semistability was not decided, so there is nothing to certify"
                ));
            }
        })
    }
}
