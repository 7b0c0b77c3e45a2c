//! Polynomials, matrices of forms, Gröbner bases, and the coordinate ring of a curve.

mod matrix;
mod polynomial;

pub use matrix::FormMatrix;
pub(crate) use matrix::{Entry, checked_twist};
pub use polynomial::{MAX_DEGREE, Monomial, Polynomial, PolynomialRing};
