//! Semistability of vector bundles on smooth projective curves, with proofs.

pub mod bundle;
pub mod certificate;
pub mod context;
pub mod curve;
pub mod error;
mod ffi;
pub mod field;
pub mod format;
pub mod frobenius;
pub mod linalg;
pub mod request;
pub mod ring;
pub mod sections;
pub mod stability;

pub use bundle::{Bundle, Sheaf};
pub use context::{Context, Options, Progress};
pub use curve::Curve;
pub use error::{Error, ErrorKind, Result};
pub use field::{Field, Scalar};
pub use linalg::SparseMatrix;
pub use ring::{FormMatrix, Monomial, Polynomial, PolynomialRing};
pub use rug::{Integer, Rational};
