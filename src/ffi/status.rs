//! Versions, statuses and messages.

use crate::error::Result;
use std::cell::RefCell;
use std::ffi::{CString, c_char};

/// The version of the binary interface. Functions may be added without changing it.
pub const SHEAFSTAB_ABI_VERSION: u32 = 1;

/// Success.
pub const SHEAFSTAB_OK: i32 = 0;
/// Text that cannot be read.
pub const SHEAFSTAB_PARSE: i32 = 1;
/// A characteristic or minimal polynomial that gives no field, or the wrong kind of field.
pub const SHEAFSTAB_BAD_FIELD: i32 = 2;
/// A polynomial or matrix that is not homogeneous.
pub const SHEAFSTAB_NOT_HOMOGENEOUS: i32 = 3;
/// Equations whose zero set does not have dimension 1.
pub const SHEAFSTAB_NOT_A_CURVE: i32 = 4;
/// A curve that is not smooth.
pub const SHEAFSTAB_SINGULAR: i32 = 5;
/// A curve that is not geometrically connected.
pub const SHEAFSTAB_NOT_CONNECTED: i32 = 6;
/// The zero bundle, which has no slope.
pub const SHEAFSTAB_RANK_ZERO: i32 = 7;
/// A limit on size, memory or time.
pub const SHEAFSTAB_LIMIT: i32 = 8;
/// The work was cancelled.
pub const SHEAFSTAB_INTERRUPTED: i32 = 9;
/// A null pointer, or an argument outside its range.
pub const SHEAFSTAB_INVALID_ARGUMENT: i32 = 10;
/// A meaningful question that the library does not answer.
pub const SHEAFSTAB_UNSUPPORTED: i32 = 11;
/// A certificate that proves nothing about the bundle.
pub const SHEAFSTAB_INVALID_CERTIFICATE: i32 = 12;
/// A file that cannot be read or written.
pub const SHEAFSTAB_IO: i32 = 13;
/// A fault of the library.
pub const SHEAFSTAB_INTERNAL: i32 = 14;
/// An ideal that is not primary to the irrelevant ideal.
pub const SHEAFSTAB_NOT_PRIMARY: i32 = 15;
/// A sheaf with torsion where a bundle is needed.
pub const SHEAFSTAB_TORSION: i32 = 16;
/// Operands that live on different curves or over different rings.
pub const SHEAFSTAB_DIFFERENT_CURVES: i32 = 17;
/// The job has not ended.
pub const SHEAFSTAB_PENDING: i32 = 100;

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

pub fn c_string(text: impl Into<String>) -> CString {
    let text = text.into();
    let text = if text.contains('\0') { text.replace('\0', "\u{fffd}") } else { text };
    CString::new(text).unwrap_or_default()
}

/// The status of an outcome. The message of a failure is kept for `sheafstab_error_message`.
pub fn report(outcome: Result<i32>) -> i32 {
    outcome.unwrap_or_else(|error| {
        // A host's finalizer may call while its thread exits, when the slot is gone.
        let _ = MESSAGE.try_with(|message| message.replace(c_string(error.message())));
        error.kind() as i32
    })
}

/// The `SHEAFSTAB_ABI_VERSION` of the loaded library. Refuse one that differs from yours.
#[unsafe(no_mangle)]
pub extern "C" fn sheafstab_abi_version() -> u32 {
    SHEAFSTAB_ABI_VERSION
}

/// The release, such as "0.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn sheafstab_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last failure. It is valid until this thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn sheafstab_error_message() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The name of a status, such as "not_homogeneous", or "unknown".
#[unsafe(no_mangle)]
pub extern "C" fn sheafstab_status_name(status: i32) -> *const c_char {
    let name = match status {
        SHEAFSTAB_OK => c"ok",
        SHEAFSTAB_PARSE => c"parse",
        SHEAFSTAB_BAD_FIELD => c"bad_field",
        SHEAFSTAB_NOT_HOMOGENEOUS => c"not_homogeneous",
        SHEAFSTAB_NOT_A_CURVE => c"not_a_curve",
        SHEAFSTAB_SINGULAR => c"singular",
        SHEAFSTAB_NOT_CONNECTED => c"not_connected",
        SHEAFSTAB_RANK_ZERO => c"rank_zero",
        SHEAFSTAB_LIMIT => c"limit",
        SHEAFSTAB_INTERRUPTED => c"interrupted",
        SHEAFSTAB_INVALID_ARGUMENT => c"invalid_argument",
        SHEAFSTAB_UNSUPPORTED => c"unsupported",
        SHEAFSTAB_INVALID_CERTIFICATE => c"invalid_certificate",
        SHEAFSTAB_IO => c"io",
        SHEAFSTAB_INTERNAL => c"internal",
        SHEAFSTAB_NOT_PRIMARY => c"not_primary",
        SHEAFSTAB_TORSION => c"torsion",
        SHEAFSTAB_DIFFERENT_CURVES => c"different_curves",
        SHEAFSTAB_PENDING => c"pending",
        _ => c"unknown",
    };
    name.as_ptr()
}

/// Frees a string that came from an output of type `char **`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sheafstab_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: such strings come from `CString::into_raw`.
        drop(unsafe { CString::from_raw(string) });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind::*;
    use std::ffi::CStr;

    #[test]
    fn statuses_are_the_error_kinds() {
        let input = [Parse, BadField, NotHomogeneous, NotACurve, Singular, NotConnected, RankZero, InvalidArgument];
        let work = [Limit, Interrupted, Unsupported, InvalidCertificate, Io, Internal, NotPrimary, Torsion];
        for kind in input.into_iter().chain(work).chain([DifferentCurves]) {
            let name = unsafe { CStr::from_ptr(sheafstab_status_name(kind as i32)) };
            assert_eq!(name.to_str(), Ok(kind.name()));
        }
    }
}
