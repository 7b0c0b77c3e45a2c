//! The pull-backs and splittings that end in strongly semistable pieces, as a certificate needs them.
//!
//! An analysis keeps only the latest blocks, so the way to them is walked again.

use super::orbit::Orbit;
use super::walk::Walk;
use super::{Stage, Strong};
use crate::bundle::Bundle;
use crate::context::Context;
use crate::error::Result;
use crate::stability::Filtration;

/// The way from a bundle to the limits of the slopes of its pull-backs.
pub(crate) struct Descent {
    pub stages: Vec<Stage>,
    /// What holds for the bundle after the stages.
    pub end: End,
}

pub(crate) enum End {
    /// Its graded pieces are plainly strongly semistable.
    Pieces(Filtration),
    /// It is strongly semistable itself.
    Strong(Vec<Stage>, Strong),
    /// It is the sum of a term of its filtration and the quotient.
    Split { filtration: Filtration, subbundle: Bundle, quotient: Bundle, parts: Box<[Descent; 2]> },
}

impl Descent {
    /// Goes on from a stage, all of whose limits an analysis of this depth has found. Otherwise it may not end.
    pub fn new(start: &Stage, depth: u32, context: &Context) -> Result<Self> {
        let mut stages = Vec::new();
        let end = loop {
            let stage: &Stage = stages.last().unwrap_or(start);
            let (bundle, filtration) = (stage.bundle(), stage.filtration.clone());
            if stage.has_plain_pieces() || bundle.is_split(context)? {
                break End::Pieces(filtration);
            }
            if let Some(subbundle) = stage.summand().cloned() {
                let quotient = bundle.quotient(&subbundle, context)?;
                let parts = Box::new([Self::of(&subbundle, depth, context)?, Self::of(&quotient, depth, context)?]);
                break End::Split { filtration, subbundle, quotient, parts };
            }
            if !filtration.is_semistable() {
                stages.push(stage.next(context)?);
                continue;
            }
            match decided(bundle, depth, context)? {
                (further, Strong::No) => stages.extend(further),
                (further, verdict) => break End::Strong(further, verdict),
            }
        };
        Ok(Self { stages, end })
    }

    fn of(bundle: &Bundle, depth: u32, context: &Context) -> Result<Self> {
        let first = Stage::of(bundle, context)?;
        let Self { stages, end } = Self::new(&first, depth, context)?;
        Ok(Self { stages: [vec![first], stages].concat(), end })
    }
}

/// The stages up to the one that decides strong semistability. After `depth` pull-backs, a walk goes on without a limit.
fn decided(bundle: &Bundle, depth: u32, context: &Context) -> Result<(Vec<Stage>, Strong)> {
    let (p, mut stages) = (bundle.positive_characteristic()?, vec![Stage::of(bundle, context)?]);
    let mut orbit = Orbit::new(stages[0].clone(), true, context)?;
    loop {
        match Strong::of(&stages[stages.len() - 1], &orbit) {
            Strong::Unknown if stages.len() > depth as usize => break,
            Strong::Unknown => {}
            verdict => return Ok((stages, verdict)),
        }
        let stage;
        (orbit, stage) = orbit.next(p, context)?;
        stages.extend(stage);
    }
    let last = stages[stages.len() - 1].bundle().clone();
    let mut walk = Walk::new(&last, false, context)?;
    loop {
        if let Some((ending, _)) = walk.advance(&|| false, context)? {
            let verdict = Walk::new(&last, false, context)?.retrace(ending, &mut stages, context)?;
            return Ok((stages, verdict));
        }
    }
}
