//! Polynomials, matrices of forms, Gröbner bases, and the coordinate ring of a curve.

mod by_levels;
mod coordinates;
mod degree_matrix;
mod determinant;
mod groebner;
mod jacobian;
mod matrix;
mod polynomial;
mod staircase;
mod subsets;
mod tables;

pub(crate) use coordinates::Coordinates;
pub(crate) use degree_matrix::{Cell, Columns, Layout};
pub(crate) use groebner::Basis;
pub(crate) use jacobian::MAX_MINORS;
pub use matrix::FormMatrix;
pub(crate) use matrix::{Entry, checked_twist};
pub use polynomial::{MAX_DEGREE, Monomial, Polynomial, PolynomialRing};
pub(crate) use staircase::Staircase;
pub(crate) use subsets::{binomial, subsets};
