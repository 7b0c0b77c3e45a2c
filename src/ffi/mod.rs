//! The C API. cbindgen turns this folder into `include/sheafstab.h`, doc comments and all.
//!
//! Handles and outputs cross as `Option<&T>` and `Option<Box<T>>`, which have the layout of a
//! pointer that may be null. Only strings and arrays are raw, and `boundary` reads them.

#![allow(non_camel_case_types)]

mod boundary;
mod bundle;
mod context;
mod curve;
mod field;
mod filtration;
mod frobenius;
mod job;
mod map;
mod matrix;
mod operations;
mod sections;
mod sheaf;
mod signal;
mod stability;
mod status;
mod terms;
mod verdict;
mod worker;
