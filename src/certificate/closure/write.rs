//! Writes down the way of one class.

use super::super::schema::Proof;
use super::super::write::{Writer, number, terms};
use super::obstruction;
use super::schema::{self, Cut, Functional, Step};
use crate::algebra::FormMatrix;
use crate::bundle::Bundle;
use crate::closure::{Charts, Cocycles, Event, Rewrite, Trace};
use crate::error::{Result, error};
use crate::linalg::dot;
use crate::stability::Filtration;

impl Writer<'_> {
    pub(super) fn closure(&self, Trace { form, charts, events }: &Trace) -> Result<schema::Closure> {
        let [Event::Start { lifts, level }, events @ ..] = &events[..] else {
            return Err(error!(Internal, "the way of a class has no start"));
        };
        // A class that is not zero never was, so the last time counts alone.
        let last = events.iter().rposition(|event| matches!(event, Event::Nonzero { .. } | Event::Escape { .. }));
        let needed = |(at, event): &(usize, &Event)| !matches!(event, Event::Nonzero { .. }) || Some(*at) == last;
        let steps = events.iter().enumerate().filter(needed).map(|(_, event)| self.step(charts, event));
        Ok(schema::Closure {
            element: terms(charts.ring.field(), form),
            chart: terms(charts.ring.field(), &charts.form),
            lifts: self.matrix(lifts),
            level: *level,
            steps: steps.collect::<Result<_>>()?,
        })
    }

    fn step(&self, charts: &Charts, event: &Event) -> Result<Step> {
        let generators = |bundle: &Bundle| Ok(self.matrix(&bundle.generators(self.context)?));
        let presentation = |presentation| self.presentation(presentation).map(Box::new);
        Ok(match event {
            Event::Start { .. } => return Err(error!(Internal, "the way of a class has two starts")),
            Event::Pullback => Step::Pullback,
            Event::Zero { bundle, rewrite } => {
                Step::Zero { generators: generators(bundle)?, rewrite: self.rewrite(rewrite) }
            }
            Event::Nonzero { bundle, classes } => {
                Step::Nonzero { functional: self.functional(charts, (bundle.matrix(), None), classes)? }
            }
            Event::Restrict { filtration, kept, rewrite } => Step::Restrict {
                cut: self.cut(filtration, *kept)?,
                generators: generators(filtration.bundle())?,
                part: generators(&filtration.subbundles()[kept - 1])?,
                rewrite: self.rewrite(rewrite),
            },
            Event::Escape { filtration, kept, classes } => {
                let matrix = filtration.bundle().matrix();
                let rows = kept.checked_sub(1).map(|last| filtration.subbundles()[last].matrix());
                let rows = rows.map(|all| all.select_rows(matrix.target.len()..all.target.len()));
                let functional = self.functional(charts, (matrix, rows.as_ref()), classes)?;
                Step::Escape { cut: self.cut(filtration, *kept)?, level: classes.level, functional }
            }
            Event::Present { first, cut, second, rewrite } => Step::Present {
                first: presentation(first)?,
                cut: cut.as_ref().map(|(filtration, kept)| self.cut(filtration, *kept)).transpose()?,
                second: presentation(second)?,
                rewrite: self.rewrite(rewrite),
            },
            Event::Slopes(filtration) => Step::Slopes(Box::new(self.pieces(filtration)?)),
            Event::Strong { bundle, analysis } => {
                let whole = analysis.unsheared(bundle, self.context)?;
                Step::Strong(Box::new(self.frobenius(&whole.stages, &whole.verdict)?.1))
            }
            Event::Period { earlier, isomorphism } => Step::Period {
                earlier: *earlier,
                presentation: presentation(&isomorphism.presentation)?,
                images: self.matrix(&isomorphism.images),
                site: self.site(&isomorphism.images, isomorphism.presentation.dual.rank())?,
            },
        })
    }

    fn rewrite(&self, rewrite: &Rewrite) -> schema::Rewrite {
        schema::Rewrite { level: rewrite.level, values: self.matrix(&rewrite.values) }
    }

    fn pieces(&self, filtration: &Filtration) -> Result<Proof> {
        Ok(self.filtration(filtration)?.1)
    }

    fn cut(&self, filtration: &Filtration, kept: usize) -> Result<Box<Cut>> {
        let term = |last: usize| self.subbundle(filtration.bundle(), &filtration.subbundles()[last]);
        Ok(Box::new(Cut {
            filtration: self.pieces(filtration)?,
            subbundle: kept.checked_sub(1).map(term).transpose()?,
        }))
    }

    fn functional(
        &self,
        charts: &Charts,
        matrices: (&FormMatrix, Option<&FormMatrix>),
        class: &Cocycles,
    ) -> Result<Functional> {
        let ((matrix, side), field) = (obstruction(charts, matrices, class, self.context)?, charts.ring.field());
        let rows = matrix.transpose(self.context)?.kernel_vectors(self.context)?;
        let found = rows.iter().find(|row| !dot(field, row, &side).is_zero());
        let found = found.ok_or(error!(Internal, "no functional shows that a class is not zero"))?;
        Ok(found.iter().map(|(index, value)| (*index, number(field, value))).collect())
    }
}
