//! From the bytes of a file to its text.

use super::limits;
use crate::error::{Error, ErrorKind, Result};

/// The text of a file in UTF-8, UTF-16 or UTF-32, without byte-order mark, with `\n` for line ends.
///
/// A code page is never guessed. Bytes that are not Unicode become U+FFFD, which is harmless in a
/// note or a comment and is refused, with its place, anywhere else.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(not_text("compressed, or a word processor's document"));
        }
        [b'%', b'P', b'D', b'F', b'-', ..] => return Err(not_text("a PDF")),
        [b'{', b'\\', b'r', b't', b'f', ..] => return Err(not_text("rich text (RTF)")),
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS editors close a file with Ctrl-Z, and some tools pad it with NUL.
    let text = text.trim_start_matches('\u{feff}');
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    const LINE_ENDS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
    if !text.contains('\r') && text.is_ascii() {
        return Ok(text.to_owned());
    }
    Ok(text.replace("\r\n", "\n").replace(LINE_ENDS, "\n"))
}

pub(super) fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() <= limits::FILE_BYTES {
        return Ok(());
    }
    let megabytes = limits::FILE_BYTES >> 20;
    let message = format!("the file is larger than the limit of {megabytes} MiB");
    Err(Error::new(ErrorKind::Limit, message))
}

fn not_text(what: &str) -> Error {
    let message = format!("the file is {what}; save it as plain text");
    Error::new(ErrorKind::Parse, message)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&quad| unit(quad));
    units.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
