//! What a format cannot hold of a net's special arcs. Leaving one out would change the net.

use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Format, Parsed};
use crate::net::{SpecialArc, System, Transition};

/// These hold, or draw, every kind of arc and an "at least" start.
const HOLD_ALL: [Format; 5] = [Format::Petri, Format::Spec, Format::Dot, Format::Tikz, Format::Svg];

pub fn check(system: &System, format: Format) -> Parsed<()> {
    if HOLD_ALL.contains(&format) {
        return Ok(());
    }
    for transition in system.net.transitions() {
        for &arc in transition.special() {
            if let Some(lost) = lost_with(arc, transition, system, format) {
                let error =
                    Diagnostic::unsupported(format!("{} cannot hold {lost}", format.title()));
                return Err(error.help("the .petri notation and MIST's .spec can"));
            }
        }
    }
    Ok(())
}

/// What `format` cannot hold because of this arc, if anything.
fn lost_with(
    arc: SpecialArc,
    transition: &Transition,
    system: &System,
    format: Format,
) -> Option<String> {
    let (kind, formats): (_, &[Format]) = match arc {
        SpecialArc::Inhibitor(..) => ("inhibitor", &[Format::Pnml, Format::Tina]),
        SpecialArc::Reset(_) => ("reset", &[Format::Pnml]),
        SpecialArc::Move(..) => ("transfer", &[]),
    };
    let place = quoted(system.net.place(arc.source()).shown());
    if !formats.contains(&format) {
        return Some(format!(
            "the {kind} arc between {place} and {}",
            quoted(transition.name.shown())
        ));
    }
    // A supply transition could fire after the arc has counted, which no start can imitate.
    let is_supplied = system.start(arc.source()).at_least;
    is_supplied.then(|| format!("an \"at least\" start in {place}, which has a special arc"))
}
