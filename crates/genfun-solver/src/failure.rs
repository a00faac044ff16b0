//! What a failure means for a search that has other methods to try.

use genfun_expr::{Error, Result};

/// The first result that is not out of reach, or else the first reason.
pub(crate) fn first_found<T>(first: Result<T>, next: impl FnOnce() -> Result<T>) -> Result<T> {
    match first {
        Err(reason) if reason.is_out_of_reach() => {
            next().map_err(|other| if other.is_interruption() { other } else { reason })
        }
        first => first,
    }
}

/// The value if there is one. Only an interruption stays an error.
pub(crate) fn optional<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.is_interruption() => Err(error),
        Err(_) => Ok(None),
    }
}

/// Turns the reason why something is out of reach into a message.
pub(crate) fn explain(what: &str, error: Error) -> Error {
    if !error.is_out_of_reach() {
        return error;
    }
    let message = format!("{what}: {}", error.message);
    let help = error.help.or_else(|| Some("`genfun series` gives its coefficients".into()));
    Error { message, help, ..error }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_expr::Cause;

    fn failed(cause: Cause) -> Result<i32> {
        Err(Error::new(cause, ""))
    }

    #[test]
    fn only_what_is_out_of_reach_is_tried_again() {
        let after = |first, next| first_found(failed(first), || next).map_err(|error| error.cause);
        assert_eq!(after(Cause::Unsupported, Ok(1)), Ok(1));
        assert_eq!(after(Cause::NoValue, Ok(1)), Err(Cause::NoValue));
        assert_eq!(after(Cause::Undecided, failed(Cause::NoValue)), Err(Cause::Undecided));
        assert_eq!(after(Cause::Undecided, failed(Cause::Cancelled)), Err(Cause::Cancelled));
    }

    #[test]
    fn an_interruption_is_never_taken_for_no_value() {
        assert!(matches!(optional(failed(Cause::NoValue)), Ok(None)));
        assert!(optional(failed(Cause::Limit)).is_err());
        assert!(optional(failed(Cause::Cancelled)).is_err());
    }
}
