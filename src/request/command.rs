//! The commands and their keys.

use serde::Deserialize;

use crate::sections::Power;

/// A MATRIX as a request gives it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MatrixText {
    pub matrix: Vec<Vec<String>>,
    pub source_twists: Option<Vec<i64>>,
    pub target_twists: Option<Vec<i64>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Command {
    Curve {},
    IsNormal {},
    Torsion {
        generators: Option<MatrixText>,
        relations: Option<MatrixText>,
    },

    Bundle {},
    Subquotient {
        generators: Option<MatrixText>,
        relations: Option<MatrixText>,
        #[serde(default)]
        modulo_torsion: bool,
    },
    Split {
        twists: Vec<i64>,
    },
    Canonical {},
    Tangent {},
    Normal {},
    Conormal {},
    RestrictedTangent {},
    LinearSystem {
        forms: Vec<String>,
    },
    CompleteLinearSystem {},
    Twist {
        twist: i64,
    },
    SymmetricPower {
        power: usize,
    },
    ExteriorPower {
        power: usize,
    },
    FrobeniusPullback(Exponent),
    Dual {},
    Determinant {},
    DirectSum {},
    Tensor {},
    Hom {},
    Quotient {},

    Invariants {},
    Presentation {},
    Generators {},
    Preimage {},
    Powers {
        exterior: Option<usize>,
        symmetric: Option<usize>,
        #[serde(default)]
        frobenius: u32,
    },
    Equal {},

    Sections {
        exterior: Option<usize>,
        symmetric: Option<usize>,
        #[serde(default)]
        twist: i64,
        proof: Option<bool>,
        #[serde(default)]
        basis: bool,
    },
    Cohomology {
        #[serde(default)]
        twist: i64,
    },
    DegreeMatrix {
        exterior: Option<usize>,
        symmetric: Option<usize>,
        #[serde(default)]
        twist: i64,
    },

    Decide {
        method: Option<String>,
        #[serde(default)]
        certificate: bool,
    },
    SmallestPower {
        exterior: Option<usize>,
    },
    Filtration(Certify),
    GradedPieces {},
    Stable(Certify),
    SplittingType {},
    Verify {
        certificate: String,
    },

    Frobenius {
        depth: Option<u32>,
        #[serde(default)]
        certificate: bool,
    },
    HilbertKunz {
        depth: Option<u32>,
    },
    FrobeniusFiltration(Exponent),
    Colength(Exponent),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Certify {
    pub certificate: bool,
}

/// The number of Frobenius pull-backs.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Exponent {
    pub exponent: u32,
}

impl Default for Exponent {
    fn default() -> Self {
        Exponent { exponent: 1 }
    }
}

/// Sym^q(∧^s F)(k), where an absent s or q is 1.
pub fn power(exterior: Option<usize>, symmetric: Option<usize>, twist: i64) -> Power {
    Power { exterior: exterior.unwrap_or(1), symmetric: symmetric.unwrap_or(1), twist }
}

impl Command {
    /// How many bundles the command acts on. The others act on a curve.
    pub fn bundles(&self) -> usize {
        use Command::*;
        match self {
            Curve {} | IsNormal {} | Torsion { .. } | Subquotient { .. } | Split { .. } => 0,
            Canonical {} | Tangent {} | Normal {} | Conormal {} | RestrictedTangent {} => 0,
            LinearSystem { .. } => 0,
            DirectSum {} | Tensor {} | Hom {} | Quotient {} | Preimage {} | Equal {} => 2,
            _ => 1,
        }
    }
}
