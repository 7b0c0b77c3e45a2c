//! What a file in the format of the authors' program asks for.

/// The job on the first line of a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JobKind {
    /// Decide whether the bundle is semistable.
    Semistability,
    /// Present a power of the bundle as a kernel.
    Powers,
    /// Find the sections of a twist of a power.
    Kernel,
}

impl JobKind {
    pub(super) const NAMES: &[&str] = &["semistability", "powers", "kernel"];
    pub(super) const ALL: [Self; 3] = [Self::Semistability, Self::Powers, Self::Kernel];
}

/// The job of a file and its parameters. Each is `None` where the file does not give it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// What to compute.
    pub kind: Option<JobKind>,
    /// `exteriorpower`.
    pub exterior: Option<usize>,
    /// `spower` in characteristic 0: the symmetric power.
    pub symmetric: Option<usize>,
    /// The number e of Frobenius pull-backs, where `spower` is p^e in characteristic p.
    pub frobenius: Option<u32>,
    /// `twist`.
    pub twist: Option<i64>,
}
