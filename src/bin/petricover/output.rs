//! Results on standard output. Printing survives a closed pipe.

use crate::diagnostics::diagnose;
use crate::status::{BAD_INPUT, CLOSED_PIPE};
use serde_json::Value;
use std::fmt;
use std::io::{ErrorKind, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Output is passed on in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

/// Standard output, for a text that may be too large to hold. The last piece is held back, so
/// that a field can still be added to a JSON object.
#[derive(Default)]
pub struct Pieces(pub String);

impl fmt::Write for Pieces {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() > PIECE {
            stream(&std::mem::take(&mut self.0));
        }
        self.0 += text;
        Ok(())
    }
}

/// What has been printed, while that is meant for a file.
fn held_back() -> MutexGuard<'static, Option<String>> {
    static HELD_BACK: Mutex<Option<String>> = Mutex::new(None);
    HELD_BACK.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn hold_back() {
    *held_back() = Some(String::new());
}

/// What was held back. Printing then goes to standard output again.
pub fn release() -> String {
    held_back().take().unwrap_or_default()
}

/// Prints the last of a result. If nobody reads it, the exit status still tells the verdict.
pub fn print(text: &str) {
    write_out(text);
}

/// Prints part of a result, and ends the process if nobody is reading any more.
pub fn stream(text: &str) {
    if !write_out(text) {
        std::process::exit(CLOSED_PIPE.into());
    }
}

fn write_out(text: &str) -> bool {
    if let Some(held) = &mut *held_back() {
        *held += text;
        return true;
    }
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => true,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => false,
        Err(error) => {
            diagnose(&format!("error: cannot write the result: {error}"));
            std::process::exit(BAD_INPUT.into());
        }
    }
}

/// Adds a last field to a JSON object that has some. The object may be far too large to parse again.
pub fn with_field(object: &str, name: &str, value: impl Into<Value>) -> String {
    format!("{},\"{name}\":{}}}", &object[..object.len() - 1], value.into())
}
