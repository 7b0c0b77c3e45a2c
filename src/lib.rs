//! Semistability of vector bundles on curves, with proofs.
