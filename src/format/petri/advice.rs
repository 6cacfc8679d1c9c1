use crate::format::{Diagnostic, Names};

pub fn on_expression(error: Diagnostic, _: &str, _: &Names) -> Diagnostic {
    error
}
