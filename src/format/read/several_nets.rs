//! Picks one net of a file that holds several.

use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Span, names};

const MOST_NETS_NAMED: usize = 5;

pub struct ListedNet {
    pub id: String,
    pub span: Span,
}

pub fn unknown(wanted: &str, nets: &[ListedNet], span: &Span) -> Diagnostic {
    let unknown = names::unknown("net", wanted, nets.iter().map(|net| net.id.as_str()), span);
    unknown.with(|it| it.message = format!("the file has no net {}", quoted(wanted)))
}

/// Warns that only the first is read. `how_to_skip` tells what to do without a command line.
pub fn only_the_first(nets: &[ListedNet], how_to_skip: &str) -> Option<Diagnostic> {
    let [first, second, ..] = nets else { return None };
    let others: Vec<String> =
        nets[1..].iter().take(MOST_NETS_NAMED).map(|net| quoted(&net.id)).collect();
    let (count, first) = (nets.len(), quoted(&first.id));
    let message = format!("the file holds {count} nets, and only the first, {first}, is read");
    let others = others.join(", ");
    let help = format!("{how_to_skip}; on the command line, --net picks another: {others}");
    Some(Diagnostic::warning(message).at(&second.span).help(help))
}
