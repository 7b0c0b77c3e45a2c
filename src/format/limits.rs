//! Bounds on the input. They lie far above real use and keep a refusal quick and small.

/// Bytes in a problem file.
pub const FILE_BYTES: usize = 16 << 20;
/// Lines in a file of the text format.
pub const LINES: usize = 200_000;
/// Bytes in a certificate.
pub const CERTIFICATE_BYTES: usize = 256 << 20;
/// Depth of brackets, in a polynomial or in JSON.
pub const NESTING: usize = 100;
/// Variables of a ring.
pub const VARIABLES: usize = 256;
/// Characters in the name of a variable.
pub const NAME_LENGTH: usize = 64;
/// The exponent of a variable or of a bracket.
pub const EXPONENT: u32 = 1_000_000;
/// Bits in one coefficient.
pub const COEFFICIENT_BITS: u64 = 1 << 20;
/// Degree of a field over its prime field.
pub const FIELD_DEGREE: usize = crate::field::MAX_FIELD_DEGREE;
/// Values in a file: matrix entries, list items and the like. A list or a row counts as [`LIST_VALUES`].
pub const VALUES: usize = 4_000_000;
/// What a list weighs among the [`VALUES`].
pub const LIST_VALUES: usize = 10;
/// Terms written out in all polynomials together. With more than 16 variables a term counts once
/// for each 16.
pub const TERMS: u64 = 1_000_000;
/// Numbers, names and brackets in all those terms.
pub const FACTORS: u64 = 4_000_000;
/// Products of terms needed to multiply out all brackets and powers. Long coefficients count more.
pub const EXPANSION: u64 = 1_500_000;
