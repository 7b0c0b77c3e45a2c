//! The pull-backs of a bundle one after another, each as a direct sum of small blocks.
//!
//! Where two neighbouring slopes differ by more than 2g − 2, the filtration splits by Serre duality.
//! The summands are then followed separately, so the spread of slopes in a block stays bounded.

use super::limit::Estimate;
use super::stage::{Isomorphism, Stage};
use crate::bundle::Bundle;
use crate::context::Context;
use crate::error::Result;
use crate::stability::{Stability, stability};
use rug::{Integer, Rational};

/// A rank and a slope.
pub(super) type Piece = (usize, Rational);

/// A proof that the graded pieces of a bundle are strongly semistable.
#[derive(Clone, Debug)]
pub(crate) enum Settled {
    /// They are sums of line bundles, or the genus is at most 1.
    Plainly,
    /// The bundle is isomorphic to the one at this place in its history.
    Periodic(usize, Box<Isomorphism>),
    /// It has rank 2 and is not stable, so it is an extension of line bundles of one degree.
    Extension(Box<Stability>),
}

impl Settled {
    /// Looks for a proof for a semistable bundle, whose earlier pull-backs are `history`.
    ///
    /// As in Brent's search for a cycle, the places 0, 1, 2, 4, … serve to find every proof in the end.
    fn find(bundle: &Bundle, history: &[Bundle], context: &Context) -> Result<Option<Self>> {
        let is_checkpoint = |at: usize| at.count_ones() <= 1;
        for earlier in (0..history.len()).rev().filter(|&at| at + 1 == history.len() || is_checkpoint(at)) {
            if let Some(isomorphism) = Isomorphism::find(&history[earlier], bundle, context)? {
                return Ok(Some(Self::Periodic(earlier, Box::new(isomorphism))));
            }
        }
        let verdict =
            (bundle.rank() == 2 && is_checkpoint(history.len())).then(|| stability(bundle, context)).transpose()?;
        Ok(verdict.filter(|verdict| !verdict.is_stable()).map(|verdict| Self::Extension(Box::new(verdict))))
    }
}

/// A summand: the bundle of its stage, twisted by `shift`.
#[derive(Clone)]
pub(super) struct Block {
    pub stage: Stage,
    pub shift: Integer,
    /// The semistable pull-backs that led here without a break, this one last.
    history: Vec<Bundle>,
    /// Why its graded pieces are strongly semistable, once that is known.
    pub settled: Option<Settled>,
    /// p^n, if the block has been left behind for n steps since it settled.
    scale: Integer,
}

impl Block {
    pub fn pieces(&self) -> Vec<Piece> {
        let twist = Integer::from(&self.shift * self.stage.bundle().curve().degree());
        self.stage.filtration.pieces().into_iter().map(|(rank, slope)| (rank, (slope + &twist) * &self.scale)).collect()
    }
}

#[derive(Clone)]
pub(super) struct Orbit {
    pub blocks: Vec<Block>,
    /// p^e.
    pub power: Integer,
    /// Whether only slopes matter, so that a settled block needs no further pull-back.
    slopes_only: bool,
}

impl Orbit {
    pub fn new(first: Stage, slopes_only: bool, context: &Context) -> Result<Self> {
        let mut orbit = Self { blocks: Vec::new(), power: 1.into(), slopes_only };
        orbit.place(first, Integer::new(), Vec::new(), context)?;
        Ok(orbit)
    }

    pub fn is_settled(&self) -> bool {
        self.blocks.iter().all(|block| block.settled.is_some())
    }

    /// The graded pieces of the whole pull-back.
    pub fn pieces(&self) -> Vec<Piece> {
        let mut pieces: Vec<_> = self.blocks.iter().flat_map(Block::pieces).collect();
        pieces.sort_by(|a, b| b.1.cmp(&a.1));
        pieces
            .chunk_by(|a, b| a.1 == b.1)
            .map(|equal| (equal.iter().map(|(rank, _)| rank).sum(), equal[0].1.clone()))
            .collect()
    }

    /// The graded pieces of each block, rescaled.
    pub(super) fn estimates(&self) -> Vec<Estimate> {
        let of_block = |block: &Block| {
            let open = block.settled.is_none().then(|| self.power.clone());
            let estimate =
                move |(rank, slope): Piece| Estimate { rank, slope: slope / &self.power, open: open.clone() };
            block.pieces().into_iter().map(estimate)
        };
        self.blocks.iter().flat_map(of_block).collect()
    }

    /// An orbit for each block.
    pub(super) fn apart(&self) -> impl Iterator<Item = Self> {
        self.blocks.iter().map(|block| Self { blocks: vec![block.clone()], power: self.power.clone(), ..*self })
    }

    /// The next pull-back, and the stage of its first block before any splitting, if that was computed.
    pub fn next(&self, p: u64, context: &Context) -> Result<(Self, Option<Stage>)> {
        context.check()?;
        let (mut next, mut first) = (Self { blocks: Vec::new(), power: self.power.clone() * p, ..*self }, None);
        for block in &self.blocks {
            if block.settled.is_some() {
                next.blocks.push(Block { scale: block.scale.clone() * p, ..block.clone() });
                continue;
            }
            let stage = block.stage.next(context)?;
            first.get_or_insert_with(|| stage.clone());
            next.place(stage, block.shift.clone() * p, block.history.clone(), context)?;
        }
        Ok((next, first))
    }

    /// Adds the bundle from which `stage` was made, twisted by `shift`.
    fn place(&mut self, stage: Stage, shift: Integer, mut history: Vec<Bundle>, context: &Context) -> Result<()> {
        let (bundle, shift, pieces) = (stage.bundle().clone(), shift + stage.shift, stage.filtration.pieces());
        let plain = stage.has_plain_pieces() || (history.is_empty() && bundle.is_split(context)?);
        let mut settled = (self.slopes_only && plain).then_some(Settled::Plainly);
        if let (None, Some(subbundle)) = (&settled, stage.summand()) {
            for summand in [subbundle.clone(), bundle.quotient(subbundle, context)?] {
                self.place(Stage::of(&summand, context)?, shift.clone(), Vec::new(), context)?;
            }
            return Ok(());
        }
        if self.slopes_only && settled.is_none() && pieces.len() == 1 {
            settled = Settled::find(&bundle, &history, context)?;
            history.push(bundle);
        }
        self.blocks.push(Block { stage, shift, history, settled, scale: 1.into() });
        Ok(())
    }
}
