//! An error as plain data, which can leave the worker. It becomes a `PetricoverError` there.

use petricover::{Error, ErrorKind};
use serde::Serialize;
use wasm_bindgen::JsValue;

#[derive(Serialize)]
pub struct Failure {
    kind: &'static str,
    message: String,
    line: Option<usize>,
    column: Option<usize>,
}

impl Failure {
    pub fn usage(message: String) -> Self {
        Self { kind: "usage", message, line: None, column: None }
    }

    pub fn unsupported(message: String) -> Self {
        Self { kind: "unsupported", ..Self::usage(message) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Encoding => "encoding",
            ErrorKind::UnknownName => "unknown-name",
            ErrorKind::Limit => "limit",
            ErrorKind::NoTarget => "no-target",
            ErrorKind::MalformedCertificate => "malformed-certificate",
            ErrorKind::InvalidCertificate => "invalid-certificate",
            _ => "unsupported",
        };
        let (line, column) = error.location().map(|at| (at.line, at.column)).unzip();
        Self { kind, message: error.to_string(), line, column }
    }
}

impl From<serde_wasm_bindgen::Error> for Failure {
    fn from(error: serde_wasm_bindgen::Error) -> Self {
        Self::usage(error.to_string())
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        serde_wasm_bindgen::to_value(&failure).unwrap_or_else(Self::from)
    }
}
