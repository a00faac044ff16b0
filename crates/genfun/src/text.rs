//! From bytes to text, and from text to LaTeX.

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

/// LaTeX for text mode that shows this text, such as a claim's label, and runs none of it.
///
/// ```
/// assert_eq!(genfun::escape_latex("50% of $1"), r"50\% of \$1");
/// ```
pub fn escape_latex(text: &str) -> String {
    genfun_expr::print::escape_latex(text)
}
