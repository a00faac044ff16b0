//! From the bytes of a file to text.

use crate::{Cause, Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let refuse = |message: &str| {
        Error::new(Cause::Syntax, message).help("save the file as plain text in UTF-8")
    };
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(refuse("the file is in UTF-32, which genfun does not read"));
    }
    // Text in the language is mostly ASCII, so UTF-16 without a mark shows by its zero bytes.
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0), zeros(1)) {
        (even, odd) if odd * 4 > bytes.len() && even * 4 < odd => (UTF_16LE, 0),
        (even, odd) if even * 4 > bytes.len() && odd * 4 < even => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| refuse(&format!("the file is not valid {}", encoding.name())))?;
    if text.contains('\0') {
        return Err(refuse("the file is not text: it has zero bytes"));
    }
    Ok(text.into_owned())
}
