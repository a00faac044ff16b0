//! From bytes to text.

use crate::{Error, Limits};

/// The text of a file: UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252.
///
/// ```
/// assert_eq!(genfun::decode(b"\xFF\xFEz\0^\02\0")?, "z^2");
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.len() > Limits::MAX_FILE_BYTES {
        let mebibytes = genfun_expr::MAX_INPUT_BYTES >> 20;
        let message = format!("the input is longer than the limit of {mebibytes} MiB");
        return Err(Error(genfun_expr::Error::limit(message).help("split it into several files")));
    }
    genfun_expr::decode(bytes).map_err(Error)
}
