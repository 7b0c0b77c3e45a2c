//! The homogeneous coordinate ring S of a curve, and the linear maps between its graded pieces.
//!
//! One variable z of degree 1 is no zero divisor, so each S_t lies in the ring of the chart z = 1.
//! Lemma 1 of `docs/method.md` says from which t on it holds all sections of O(t).

mod by_levels;
mod coordinates;
mod deferred;
mod degree_matrix;
mod determinant;
mod jacobian;
mod over_line;
mod rays;
mod shear;
mod staircase;
mod tables;

pub(crate) use coordinates::Coordinates;
pub(crate) use degree_matrix::{Cell, Columns, Layout};
pub(crate) use jacobian::MAX_MINORS;
pub(crate) use over_line::LineBasis;
pub(crate) use rays::LineMatrix;
pub(crate) use shear::Shear;
pub(crate) use staircase::Staircase;
