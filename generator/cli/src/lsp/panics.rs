//! Keeps a bug in one request or check from ending the server.

use std::panic::{self, AssertUnwindSafe};

/// The error is a message for the user. The panic itself goes to standard error, which editors log.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("this is a bug in grmgen: {}", text.unwrap_or("a panic"))
    })
}
