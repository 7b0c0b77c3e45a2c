//! Dense and sparse elimination over finite fields.
