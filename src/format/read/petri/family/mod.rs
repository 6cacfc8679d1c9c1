//! Texts with `param:` and `for` lines. Such a text is written out in full, and read as any other;
//! what is then said of it is traced back to the line that made it.

mod blocks;
mod comments;
mod expression;
mod parameter;
mod template;
mod unfolding;

pub use blocks::is_family;
pub use parameter::Parameter;
pub use template::TemplateKind as LineKind;
pub use unfolding::Unfolding;

use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Format, Parsed, Topic, detect, names};
use blocks::FamilyText;

/// The text without its parameters and loops, and with its comments.
pub fn written_out(text: &str) -> Parsed<String> {
    let text = crate::format::text::unfence(text);
    Ok(comments::with_comments(&text, &Unfolding::read(&text)?))
}

/// Whether reading `text` is about as quick as reading `bytes` without loops.
pub fn is_shorter_than(text: &str, bytes: usize) -> bool {
    let is_long = |program: FamilyText| unfolding::measure(&program, bytes).is_err();
    text.len() <= bytes && !(is_family(text) && FamilyText::read(text).is_ok_and(is_long))
}

/// What the `param:` lines say, whether or not those values make a net.
pub fn parameters(text: &str) -> Parsed<Vec<Parameter>> {
    let plain = crate::format::text::unfence(text);
    let has_some = detect(&plain) == Format::Petri && is_family(&plain);
    Ok(if has_some { FamilyText::read(&plain)?.parameters } else { Vec::new() })
}

/// The text with another value in the `param:` line of `name`.
pub fn with_parameter(text: &str, name: &str, value: i64) -> Parsed<String> {
    let parameters = parameters(text)?;
    let Some(Parameter { span, .. }) = parameters.iter().find(|it| it.name == name) else {
        let known = parameters.iter().map(|it| it.name.as_str());
        let help = match names::nearest(name, known.clone()).or(known.clone().next()) {
            Some(other) => format!("did you mean {}?", quoted(other)),
            None => "a parameter is declared by a line such as `param: N = 5`".into(),
        };
        let error = Diagnostic::error(format!("the net has no parameter {}", quoted(name)));
        return Err(error.about(Topic::UnknownName).help(help));
    };
    Ok(format!("{}{value}{}", &text[..span.start], &text[span.end..]))
}

/// Reads a line that is typed beside a text, such as a target, with that text's parameters.
pub fn with_values<T>(
    line: &str,
    kind: LineKind,
    parameters: &[Parameter],
    is_place: &dyn Fn(&str) -> bool,
    read: impl FnOnce(&str) -> Parsed<T>,
) -> Parsed<T> {
    if parameters.is_empty() {
        return read(line);
    }
    let unfolding = Unfolding::of(FamilyText::of_line(line, kind, parameters, is_place)?)?;
    read(&unfolding.text).map_err(|error| unfolding.trace(error))
}
