//! Frobenius pull-backs over a finite field: their slopes, strong semistability, and Hilbert–Kunz theory.
//!
//! The pull-back of ker A is the kernel of the entrywise p-th power of A. A bundle is *strongly semistable* if all its
//! pull-backs are semistable. Theorem 9 of `docs/method.md` lists the proofs of that, and Theorem 10 bounds the
//! Hilbert–Kunz multiplicity by the slopes of any one pull-back.

mod density;
mod descent;
mod fingerprint;
pub(crate) mod hilbert_kunz;
mod limit;
mod orbit;
mod search;
pub(crate) mod stage;
mod walk;

pub use density::{Density, Graph};
pub(crate) use descent::{Descent, End};
pub use hilbert_kunz::{Multiplicity, colength};
pub(crate) use orbit::Settled;
pub(crate) use stage::{Link, Stage};

use crate::bundle::Bundle;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, require};
use limit::Estimate;
use orbit::Orbit;
use rug::Rational;
use search::Search;
use std::time::{Duration, Instant};
use walk::{Ending, Walk};

/// How many pull-backs are looked at by default, unless the answer is proved sooner.
pub const DEFAULT_DEPTH: u32 = 20;
/// The most pull-backs that can be asked for.
pub const MAX_DEPTH: u32 = 10_000;
/// From this characteristic on, a change of coordinates pays.
const LEAST_SHEARED_PRIME: u64 = 50;

/// What the first pull-backs of a bundle prove.
#[derive(Clone, Debug)]
pub struct Analysis {
    filtrations: Vec<Vec<(usize, Rational)>>,
    /// The bundle and its pull-backs, up to the one that decides.
    pub(crate) stages: Vec<Stage>,
    pub(crate) verdict: Strong,
    /// What decided the bundle after the last of those stages, where `verdict` is unknown.
    ending: Option<Ending>,
    /// The deepest pull-back that was reached.
    searched: u32,
    reason: String,
    bundle: Bundle,
    /// The graded pieces of the last pull-back in `filtrations`, and those that a search has made of them.
    listed: Vec<Estimate>,
    estimates: Vec<Estimate>,
    /// Whether the stages are in other coordinates than the bundle.
    sheared: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Strong {
    /// The last stage is not semistable.
    No,
    /// The last stage is semistable, and stays so.
    Yes(Settled),
    Unknown,
}

impl Strong {
    /// The verdict from the latest pull-back, all earlier ones being semistable.
    fn of(stage: &Stage, orbit: &Orbit) -> Self {
        match &orbit.blocks[0].settled {
            _ if !stage.filtration.is_semistable() => Self::No,
            Some(proof) => Self::Yes(proof.clone()),
            None => Self::Unknown,
        }
    }
}

pub(crate) fn check_depth(depth: u32) -> Result<()> {
    require!(depth <= MAX_DEPTH, Limit, "{depth} pull-backs are past the limit of {MAX_DEPTH}");
    Ok(())
}

/// Follows `depth` pull-backs. By default it stops once all slopes are known for ever, after
/// [`DEFAULT_DEPTH`] steps, or when a step would pass a limit on size.
pub fn analyse(bundle: &Bundle, depth: Option<u32>, context: &Context) -> Result<Analysis> {
    follow(bundle, sheared(bundle, context)?, depth, None, context)
}

/// As [`analyse`], and then goes on with what is still open until `budget` has passed since the call.
///
/// The further pull-backs are not listed, and the memory does not grow with their number. A step that has begun is
/// finished. Whether an answer is found may depend on the machine, but not what it is.
pub fn analyse_within(bundle: &Bundle, depth: Option<u32>, budget: Duration, context: &Context) -> Result<Analysis> {
    let start = Instant::now();
    follow(bundle, sheared(bundle, context)?, depth, Some(&|| start.elapsed() >= budget), context)
}

/// The bundle in coordinates where a pull-back takes quasi-linear time, if the given ones are not and p is large.
fn sheared(bundle: &Bundle, context: &Context) -> Result<Option<Bundle>> {
    let (curve, large) = (bundle.curve(), bundle.positive_characteristic()? >= LEAST_SHEARED_PRIME);
    let Some(shear) = large.then(|| curve.ring().shear(context)).transpose()?.flatten() else { return Ok(None) };
    Bundle::kernel(&curve.sheared(shear), shear.apply(bundle.matrix(), context)?, context).map(Some)
}

fn follow(
    bundle: &Bundle,
    sheared: Option<Bundle>,
    depth: Option<u32>,
    is_late: Option<&dyn Fn() -> bool>,
    context: &Context,
) -> Result<Analysis> {
    let p = bundle.positive_characteristic()?;
    check_depth(depth.unwrap_or(0))?;
    let mut stages = vec![Stage::of(sheared.as_ref().unwrap_or(bundle), context)?];
    let mut orbit = Orbit::new(stages[0].clone(), true, context)?;
    let mut verdict = Strong::of(&stages[0], &orbit);
    let (mut filtrations, mut obstacle) = (Vec::new(), None);
    for _ in 0..depth.unwrap_or(DEFAULT_DEPTH) {
        let stage;
        (orbit, stage) = match orbit.next(p, context) {
            Err(error) if depth.is_none() && error.kind() == ErrorKind::Limit => {
                context.check()?;
                obstacle = Some(error);
                break;
            }
            next => next?,
        };
        if let (Strong::Unknown, Some(stage)) = (&verdict, stage) {
            verdict = Strong::of(&stage, &orbit);
            stages.push(stage);
        }
        filtrations.push(orbit.pieces());
        if depth.is_none() && orbit.is_settled() {
            break;
        }
    }
    let (depth, listed) = (filtrations.len() as u32, orbit.estimates());
    let (estimates, searched, ending) = match is_late.filter(|_| obstacle.is_none()) {
        None => (listed.clone(), depth, None),
        Some(is_late) => {
            let search = Search::run(&orbit, (p, depth), bundle.is_onto(), is_late, context)?;
            obstacle = search.obstacle;
            (search.estimates, search.depth, search.ending.filter(|_| matches!(verdict, Strong::Unknown)))
        }
    };
    let (bundle, sheared, reason) = (bundle.clone(), sheared.is_some(), String::new());
    let analysis =
        Analysis { filtrations, stages, verdict, ending, searched, reason, bundle, listed, estimates, sheared };
    Ok(Analysis { reason: analysis.explain(obstacle), ..analysis })
}

/// The rank and slope of each graded piece of the `exponent`-th pull-back.
pub fn pullback_pieces(bundle: &Bundle, exponent: u32, context: &Context) -> Result<Vec<(usize, Rational)>> {
    match analyse(bundle, Some(exponent), context)?.filtrations.pop() {
        Some(pieces) => Ok(pieces),
        None => Ok(crate::stability::filtration(bundle, context)?.pieces()),
    }
}

impl Analysis {
    /// The analysis with all stages up to the one that decides, in the coordinates of the bundle, as a certificate needs them.
    pub(crate) fn unsheared(&self, bundle: &Bundle, context: &Context) -> Result<Self> {
        let mut whole =
            if self.sheared { follow(bundle, None, Some(self.last_stage()), None, context)? } else { self.clone() };
        if let Some(ending) = self.ending {
            let walk = Walk::new(whole.stages[whole.stages.len() - 1].bundle(), bundle.is_onto(), context)?;
            whole.verdict = walk.retrace(ending, &mut whole.stages, context)?;
        }
        Ok(whole)
    }

    fn last_stage(&self) -> u32 {
        self.stages.len() as u32 - 1
    }

    fn explain(&self, obstacle: Option<Error>) -> String {
        let extension =
            |last| format!("pull-back number {last} is an extension of two line bundles of the same degree");
        match (self.first_unstable(), self.period(), self.ending, &self.verdict) {
            (Some(0), ..) => "the bundle itself is not semistable".to_owned(),
            (Some(first), ..) => format!("pull-back number {first} is the first that is not semistable"),
            (_, Some((first, last)), ..) => {
                format!("the pull-backs number {first} and {last} are isomorphic up to a twist")
            }
            (_, _, Some(Ending::Extension(steps)), _) => extension(self.last_stage() + steps),
            (.., Strong::Yes(Settled::Extension(_))) => extension(self.last_stage()),
            (.., Strong::Yes(_)) if self.bundle.rank() == 1 => "it is a line bundle".to_owned(),
            (.., Strong::Yes(_)) if self.bundle.curve().genus() > 1 => {
                "it is a sum of line bundles of one degree".to_owned()
            }
            (.., Strong::Yes(_)) => "it is semistable, on a curve of genus at most 1".to_owned(),
            _ => {
                let obstacle = obstacle.map_or(String::new(), |error| format!("; the next is out of reach: {error}"));
                format!(
                    "the bundle and its first {} pull-backs are semistable, and no period was found{obstacle}",
                    self.searched
                )
            }
        }
    }

    /// The rank and slope of each graded piece, for the pull-backs number 1, 2, ….
    pub fn filtrations(&self) -> &[Vec<(usize, Rational)>] {
        &self.filtrations
    }

    /// The number of pull-backs that were looked at.
    pub fn depth(&self) -> u32 {
        self.filtrations.len() as u32
    }

    /// The number of the deepest pull-back that was reached. Only [`analyse_within`] goes past [`Self::depth`].
    pub fn searched(&self) -> u32 {
        self.searched
    }

    /// Whether all pull-backs are semistable, if that was decided.
    pub fn strongly_semistable(&self) -> Option<bool> {
        (self.ending.is_some() || !matches!(self.verdict, Strong::Unknown)).then(|| self.first_unstable().is_none())
    }

    /// The number of the first pull-back that is not semistable; 0 is the bundle itself.
    pub fn first_unstable(&self) -> Option<u32> {
        match (&self.verdict, self.ending) {
            (Strong::No, _) => Some(self.last_stage()),
            (_, Some(Ending::Unstable(steps))) => Some(self.last_stage() + steps),
            _ => None,
        }
    }

    /// The numbers of two pull-backs that are isomorphic up to a twist by a line bundle, if that is the proof.
    pub fn period(&self) -> Option<(u32, u32)> {
        let start = self.last_stage();
        match (&self.verdict, self.ending) {
            (Strong::Yes(Settled::Periodic(first, _)), _) => Some((*first as u32, start)),
            // A bundle that returns as its dual returns as itself twice as late.
            (_, Some(Ending::Periodic { first, last, dual })) => {
                Some((start + first, start + last + if dual { last - first } else { 0 }))
            }
            _ => None,
        }
    }

    /// The proof in a few words, or why there is none.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Bounds for the Hilbert–Kunz multiplicity; a `NotPrimary` error unless the bundle is the
    /// syzygy bundle of an ideal that is primary to the irrelevant ideal.
    pub fn hilbert_kunz(&self) -> Result<Multiplicity> {
        hilbert_kunz::multiplicity(&self.bundle, &self.estimates, self.characteristic())
    }

    /// Those bounds as short texts, such as `15/4 + 1/20 * 3^-1462`.
    pub fn hilbert_kunz_briefly(&self) -> Result<[String; 2]> {
        let (Multiplicity { lower, upper }, p) = (self.hilbert_kunz()?, self.characteristic());
        let base = hilbert_kunz::multiplicity(&self.bundle, &self.listed, p)?.lower;
        Ok([lower, upper].map(|bound| hilbert_kunz::briefly(&bound, &base, p)))
    }

    /// Bounds for the Hilbert–Kunz density function and the F-threshold, of the same ideal.
    pub fn density(&self) -> Result<Density> {
        density::density(&self.bundle, &self.estimates, self.characteristic())
    }

    fn characteristic(&self) -> u64 {
        self.bundle.curve().ambient().field().characteristic()
    }
}
