//! Checks the way of one class, and collects what follows from it. The results are those of `docs/closures.md`.

use super::super::schema::{Matrix, Verdict};
use super::super::verify::{Checker, Kernel, read_form, read_number};
use super::obstruction;
use super::schema::{Closure, Cut, Functional, Rewrite, Step};
use crate::algebra::{FormMatrix, checked_twist};
use crate::closure::{Charts, Cocycles, Limits, elliptic_steps, periodic_steps};
use crate::error::{Result, error, require};
use crate::field::Scalar;
use crate::linalg::{Vector, dot};
use rug::Rational;

/// A bundle with one class, which is in a closure of zero exactly if the element is in that of the ideal.
struct Way<'a> {
    checker: &'a Checker<'a>,
    charts: Charts,
    bundle: Kernel,
    class: Cocycles,
    /// The bundle that was pulled back at each level.
    history: Vec<Kernel>,
    /// Whether a positive part was divided out at this level, so that the class speaks only of later ones.
    divided: bool,
    facts: Facts,
}

#[derive(Default)]
struct Facts {
    outside: bool,
    tight: bool,
    ample: bool,
    /// A level where the class is zero, and one where it is not.
    zero: Option<u64>,
    nonzero: Option<u64>,
    /// If the class is not zero at this level, it never is.
    settled: Option<u64>,
}

impl Checker<'_> {
    /// What the proof says about the ideal whose syzygy bundle this is.
    pub(in crate::certificate) fn closure(&self, syzygies: &Kernel, proof: &Closure) -> Result<String> {
        let (ambient, shape, matrix) = (&self.ring.ambient, &self.ring.shape, &syzygies.matrix);
        require!(
            self.is_primary(syzygies),
            InvalidCertificate,
            "the matrix is not one row of forms without a common zero"
        );
        let (element, level) = (read_form(ambient, &proof.element)?, proof.level);
        let charts = Charts::new(self.ring, read_form(ambient, &proof.chart)?, self.context)?;
        let charts = charts.ok_or(error!(InvalidCertificate, "the two charts do not cover the curve"))?;
        let bundle = self.twisted(syzygies, ambient.degree(&element)?.unwrap_or(0) - matrix.target[0])?;

        let mut column = FormMatrix::zero(Vec::new(), bundle.matrix.target.clone());
        column.push_column(0, [(0, element.clone())]);
        let lifts = self.read(&proof.lifts)?;
        self.solves(&bundle.matrix, &lifts, &charts.multiples(&column, level, self.context)?)?;
        let class = charts.connect(&lifts, level, self.context)?;
        let (history, divided, facts) = Default::default();
        let mut way = Way { checker: self, charts, bundle, class, history, divided, facts };
        proof.steps.iter().try_for_each(|step| self.context.check().and_then(|()| way.step(step)))?;
        let claim = way.facts.claim(ambient.field().characteristic() > 0)?;
        let ring = if shape.complete_from > 0 { "in the normalization, " } else { "" };
        Ok(format!("is the syzygy bundle of an ideal, and {ring}{} {claim}", ambient.display(&element)))
    }

    /// That `matrix`·`values` = `sides`.
    fn solves(&self, matrix: &FormMatrix, values: &FormMatrix, sides: &FormMatrix) -> Result<()> {
        require!(values.source == sides.source, InvalidCertificate, "a solution does not fit its equation");
        let constants = FormMatrix::identity(&self.ring.ambient, &sides.source);
        self.vanishes(&matrix.beside(&sides.negated()), &values.above(&constants), "an equation for the class fails")
    }
}

impl Facts {
    fn claim(&self, finite: bool) -> Result<String> {
        let closure = if finite { "tight" } else { "solid" };
        let never = self.settled.zip(self.nonzero).is_some_and(|(settled, nonzero)| nonzero >= settled);
        Ok(match self.zero {
            Some(0) => "lies in the ideal".to_owned(),
            Some(zero) if self.nonzero == Some(zero - 1) => {
                format!("lies in its Frobenius closure with the least exponent {zero}, and so in its tight closure")
            }
            Some(zero) => {
                format!("lies in its Frobenius closure with the exponent {zero}, and so in its tight closure")
            }
            None if self.outside && finite => {
                "lies neither in its tight closure nor in its Frobenius closure".to_owned()
            }
            None if self.outside => "does not lie in its solid closure".to_owned(),
            None if self.ample && finite => "lies in its Frobenius closure, and so in its tight closure".to_owned(),
            None if self.tight && never => "lies in its tight closure, and not in its Frobenius closure".to_owned(),
            None if self.tight => format!("lies in its {closure} closure"),
            None => return Err(error!(InvalidCertificate, "the steps prove nothing about the element")),
        })
    }
}

impl Way<'_> {
    fn step(&mut self, step: &Step) -> Result<()> {
        let (checker, ring, depth) = (self.checker, self.checker.ring, self.history.len() as u64);
        let in_order = !self.divided || matches!(step, Step::Pullback);
        require!(in_order, InvalidCertificate, "no pull-back follows the division by a positive part");
        match step {
            Step::Pullback => {
                let pulled = checker.pulled_back(&self.bundle)?;
                self.history.push(std::mem::replace(&mut self.bundle, pulled));
                (self.class, self.divided) = (self.charts.pull_back(&self.class)?, false);
            }
            Step::Present { first, cut, second, rewrite } => {
                let first = checker.presentation(&self.bundle, first)?;
                let coefficients = self.rewrite(rewrite, &first.generators, &first.generators)?;
                let dual = match cut {
                    Some(cut) => self.nonzero_cut(&first.dual, cut)?,
                    None => first.dual,
                };
                let second = checker.presentation(&dual, second)?;
                let numerators = ring.compose(&second.generators.transpose(), &coefficients, checker.context)?;
                (self.bundle, self.divided) = (second.dual, cut.is_some());
                self.class = Cocycles { numerators, level: rewrite.level };
            }
            Step::Restrict { cut, generators, part, rewrite } => {
                let subbundle = self.nonzero_cut(&self.bundle, cut)?;
                let part = self.sections(&subbundle, part)?;
                let coefficients = self.rewrite(rewrite, &self.sections(&self.bundle, generators)?, &part)?;
                let numerators = ring.compose(&part, &coefficients, checker.context)?;
                (self.bundle, self.class) = (subbundle, Cocycles { numerators, level: rewrite.level });
            }
            Step::Escape { cut, level, functional } => {
                let mut rows = None;
                if let Some((subbundle, least)) = self.cut(&self.bundle, cut)? {
                    let vanishes = least + checked_twist(*level)? * ring.shape.degree > 2 * ring.shape.genus - 2;
                    require!(vanishes, InvalidCertificate, "the level is too low for the subbundle");
                    rows = Some(
                        subbundle.matrix.select_rows(self.bundle.matrix.target.len()..subbundle.matrix.target.len()),
                    );
                }
                self.obstructed(rows.as_ref(), &self.charts.raise(&self.class, *level, checker.context)?, functional)?;
                self.facts.outside = true;
            }
            Step::Zero { generators, rewrite } => {
                let generators = self.sections(&self.bundle, generators)?;
                self.rewrite(rewrite, &generators, &generators.select_columns([]))?;
                self.facts.zero = Some(depth);
            }
            Step::Nonzero { functional } => {
                self.obstructed(None, &self.class, functional)?;
                self.facts.nonzero = Some(depth);
            }
            Step::Slopes(proof) => {
                let pieces = checker.pieces(&self.bundle, proof)?;
                let (limits, finite) = (Limits::new(ring, &pieces), ring.field().characteristic() > 0);
                self.facts.tight |= limits.is_nef();
                self.facts.ample |= limits.is_ample();
                if finite && limits.dual().kept() == 0 {
                    self.facts.zero.get_or_insert(depth + 1);
                }
                if finite && ring.shape.genus == 1 && pieces.len() == 1 && self.bundle.degree == 0 {
                    self.facts.settled = Some(depth + elliptic_steps(ring, self.bundle.rank));
                }
            }
            Step::Strong(proof) => {
                let is_nef =
                    checker.proof(&self.bundle, proof)?.0 == Verdict::StronglySemistable && self.bundle.degree >= 0;
                require!(is_nef, InvalidCertificate, "the bundle is not shown to be strongly semistable of degree 0");
                self.facts.tight = true;
            }
            // Only a cut changes the rank, so there was none in between. The degree is p^s times itself.
            Step::Period { earlier, presentation, images, site } => {
                let (rank, first) = (self.bundle.rank, self.history.get(*earlier as usize));
                let first = first.filter(|first| (first.rank, first.degree) == (rank, self.bundle.degree));
                let first = first.ok_or(error!(InvalidCertificate, "no earlier bundle has this rank and degree"))?;
                let map = checker.map(&checker.presentation(first, presentation)?, &self.bundle, images)?;
                require!(checker.rank_at(&map, site)? == rank, InvalidCertificate, "the map is no isomorphism");
                self.facts.tight = true;
                self.facts.settled = Some(u64::from(*earlier) + periodic_steps(ring, rank, depth as u32 - earlier));
            }
        }
        Ok(())
    }

    /// Columns that lie in a bundle.
    fn sections(&self, bundle: &Kernel, matrix: &Matrix) -> Result<FormMatrix> {
        let sections = self.checker.read(matrix)?;
        self.checker.vanishes(&bundle.matrix, &sections, "some sections are not in their bundle")?;
        Ok(sections)
    }

    /// The column c for which the class is that of `part`·c.
    fn rewrite(&self, proof: &Rewrite, generators: &FormMatrix, part: &FormMatrix) -> Result<FormMatrix> {
        let (level, values) = (checked_twist(proof.level)?, self.checker.read(&proof.values)?);
        require!(level >= 0, InvalidCertificate, "a level is negative");
        let (matrix, sides, _) = self.charts.rewriting(&self.class, (generators, part), level, self.checker.context)?;
        self.checker.solves(&matrix, &values, &sides)?;
        Ok(self.charts.coefficients(&values, part, level))
    }

    /// The term of the filtration without the far negative pieces, and its least slope, unless it is zero.
    fn cut(&self, bundle: &Kernel, proof: &Cut) -> Result<Option<(Kernel, Rational)>> {
        let pieces = self.checker.pieces(bundle, &proof.filtration)?;
        let kept = &pieces[..Limits::new(self.checker.ring, &pieces).kept()];
        let subbundle = proof.subbundle.as_ref().map(|proof| self.checker.subbundle(bundle, proof)).transpose()?;
        // A subbundle at a vertex of the polygon is the term of the filtration.
        let (rank, degree) = subbundle.as_ref().map_or((0, 0), |subbundle| (subbundle.rank, subbundle.degree));
        let at_vertex = kept.iter().map(|(rank, _)| rank).sum::<usize>() == rank
            && kept.iter().map(|(rank, slope)| slope.clone() * rank).sum::<Rational>() == degree;
        require!(at_vertex, InvalidCertificate, "a subbundle is not the term without the far negative pieces");
        Ok(subbundle.zip(kept.last().map(|(_, slope)| slope.clone())))
    }

    fn nonzero_cut(&self, bundle: &Kernel, proof: &Cut) -> Result<Kernel> {
        Ok(self.cut(bundle, proof)?.ok_or(error!(InvalidCertificate, "a cut leaves nothing"))?.0)
    }

    /// That the equation of [`obstruction`] has no solution.
    fn obstructed(&self, rows: Option<&FormMatrix>, class: &Cocycles, proof: &Functional) -> Result<()> {
        let (ring, context, field) = (self.checker.ring, self.checker.context, self.checker.ring.field());
        let complete = class.level >= ring.shape.complete_twist(&self.bundle.matrix.source);
        require!(complete, InvalidCertificate, "a level is too low for this ring");
        let (matrix, side) = obstruction(&self.charts, (&self.bundle.matrix, rows), class, context)?;
        let entries = proof.iter().map(|(index, value)| Ok((*index, read_number(field, value)?)));
        let functional: Vector = entries.collect::<Result<_>>()?;
        require!(functional.is_sorted_by(|a, b| a.0 < b.0), InvalidCertificate, "a functional is not in order");
        let mut sums = vec![Scalar::ZERO; matrix.columns()];
        for (row, column, value) in matrix.triplets() {
            if let Ok(at) = functional.binary_search_by_key(&row, |(index, _)| *index as usize) {
                field.add_product(&mut sums[column], &functional[at].1, &value);
            }
        }
        let separates = sums.iter().all(Scalar::is_zero) && !dot(field, &functional, &side).is_zero();
        require!(separates, InvalidCertificate, "the functional does not show that the class is not zero");
        Ok(())
    }
}
