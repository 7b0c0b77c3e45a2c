//! The contents of a certificate file. `docs/certificates.md` explains each part.

use serde::{Deserialize, Serialize};

/// An element of a field: its coordinates in the powers of the generator, separated by commas.
pub type Number = String;
/// Homogeneous coordinates.
pub type Point = Vec<Number>;
/// The terms of a form: exponents and coefficient.
pub type Terms = Vec<(Vec<u32>, Number)>;
/// The rows λ_i of a theta test.
pub type Weights = Vec<Vec<Number>>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub format: String,
    pub version: u32,
    /// The SHA-256 of the curve and the matrix.
    pub problem: String,
    pub verdict: Verdict,
    pub smooth: Smooth,
    /// It needs version 4.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub given: Option<Given>,
    pub invariants: Invariants,
    pub proof: Proof,
    /// The SHA-256 of this file with an empty digest.
    pub digest: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Semistable,
    NotSemistable,
    Stable,
    NotStable,
    StronglySemistable,
    NotStronglySemistable,
    /// The proof says which closures hold its element.
    Closure,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Proof {
    /// The proper terms of the filtration, and a test for each edge unless the rank is 1.
    Filtration {
        subbundles: Vec<Subbundle>,
        edges: Vec<Theta>,
    },
    /// A `Filtration` for each visible summand of rank at least 2. It needs version 2.
    Sum(Vec<Proof>),
    /// It needs version 3.
    Closure(Box<super::closure::schema::Closure>),
    Coprime {
        theta: Option<Theta>,
    },
    Irreducible {
        theta: Theta,
        steps: Vec<Weights>,
    },
    Subbundle(Subbundle),
    Endomorphism {
        presentation: Presentation,
        images: Matrix,
    },
    /// `to_stable` leads to the last semistable pull-back, if there is one, and `to_unstable` goes on.
    UnstablePullback {
        to_stable: Vec<Link>,
        theta: Option<Theta>,
        to_unstable: Vec<Link>,
        subbundle: Subbundle,
        /// Those of the unstable pull-back. It needs version 4.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        limits: Option<Box<Limits>>,
    },
    LowGenusOrRank {
        twist: i64,
        theta: Option<Theta>,
    },
    Extension {
        links: Vec<Link>,
        theta: Option<Theta>,
        not_stable: Box<Proof>,
    },
    Periodic {
        to_first: Vec<Link>,
        to_second: Vec<Link>,
        presentation: Presentation,
        images: Matrix,
        site: Site,
    },
}

/// A map from the ground field to the finite field F_p\[t\]/(modulus).
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    pub characteristic: String,
    /// Low degree first; empty for F_p itself.
    pub modulus: Vec<Number>,
    /// The image of the generator of the ground field.
    pub generator: Number,
}

/// A point of the curve over a finite field.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Site {
    pub place: Place,
    pub point: Point,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Matrix {
    pub source: Vec<i64>,
    pub target: Vec<i64>,
    /// Row, column and form.
    pub entries: Vec<(usize, usize, Terms)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Smooth {
    pub place: Place,
    /// Pairs (U, V) for det(U·J·V); with none, all minors of the Jacobian matrix J.
    pub combinations: Vec<(Matrix, Matrix)>,
    pub twist: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "the rank, degree, site, twist and generators of a kernel are malformed")]
pub enum Invariants {
    Whole(Box<Measure>),
    /// One for each block of the matrix that has rows. It needs version 2.
    Blocks(Vec<Measure>),
}

/// The rank and degree of a kernel, with the evidence of Lemma 3.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Measure {
    pub rank: usize,
    pub degree: i64,
    pub site: Site,
    pub twist: i64,
    /// Without generators, the matrix is onto in that twist.
    pub generators: Option<Matrix>,
}

/// The kernel of the matrix with further rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subbundle {
    pub rows: Matrix,
    pub invariants: Invariants,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theta {
    pub place: Place,
    pub twist: i64,
    pub base: Vec<Point>,
    pub points: Vec<Point>,
    pub weights: Weights,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Presentation {
    pub generators: Matrix,
    /// Where the generators have the rank of the bundle.
    pub site: Site,
    pub relations: Matrix,
    /// Those of the kernel of the transposed relations.
    pub dual: Invariants,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Link {
    Twist(i64),
    Pullback,
    Dual(Box<Presentation>),
    /// The tensor product with the kernel of a matrix, which has rank 1. It needs version 3.
    Tensor {
        matrix: Matrix,
        invariants: Invariants,
    },
}

/// The way from a sheaf that is not given as a kernel to the kernel of `matrix`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Given {
    pub matrix: Matrix,
    /// For a sheaf that starts from a kernel.
    pub cycles: Option<(Invariants, Presentation)>,
    /// Those of the generators beside the relations, with a site for each of the two matrices.
    pub syzygies: Option<(Matrix, [Site; 2])>,
    /// Without it, the kernel is the dual of a module.
    pub onto: Option<Onto>,
}

/// A presentation whose relations are those of a module.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Onto {
    pub images: Matrix,
    pub site: Site,
    pub dual: Invariants,
}

/// The way to strongly semistable pieces.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    pub links: Vec<Link>,
    pub end: End,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum End {
    /// A filtration whose graded pieces are plainly strongly semistable.
    Pieces(Box<Proof>),
    /// A proof of strong semistability.
    Strong(Box<Proof>),
    Split(Box<Split>),
}

/// A term of the filtration that is a summand, and the quotient with its invariants.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Split {
    pub filtration: Proof,
    pub subbundle: Subbundle,
    pub quotient: Given,
    pub invariants: Invariants,
    pub parts: [Limits; 2],
}
