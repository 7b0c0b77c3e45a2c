//! Semistability of vector bundles on smooth projective curves, with proofs.

pub mod context;
pub mod error;
pub mod field;
pub mod format;
pub mod ring;

pub use context::{Context, Options, Progress};
pub use error::{Error, ErrorKind, Result};
pub use field::{Field, Scalar};
pub use ring::{FormMatrix, Monomial, Polynomial, PolynomialRing};
pub use rug::{Integer, Rational};
