//! What a format cannot hold of a net's special arcs. Leaving one out would change the net.

use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Format, Parsed};
use crate::net::{SpecialArc, System};

pub fn check(system: &System, format: Format) -> Parsed<()> {
    let (net, title) = (&system.net, format.title());
    let refusal = |message| {
        Err(Diagnostic::unsupported(message).help("the .petri notation and MIST's .spec can"))
    };
    for (transition, arc) in
        net.transitions().iter().flat_map(|it| it.special().iter().map(move |arc| (it, arc)))
    {
        let (kind, others): (_, &[Format]) = match arc {
            SpecialArc::Inhibitor(..) => ("inhibitor", &[Format::Pnml, Format::Tina]),
            SpecialArc::Reset(_) => ("reset", &[Format::Pnml]),
            SpecialArc::Move(..) => ("transfer", &[]),
        };
        let [place, transition] =
            [net.place(arc.source()), &transition.name].map(|it| quoted(it.shown()));
        if [Format::Petri, Format::Spec, Format::Dot, Format::Tikz, Format::Svg].contains(&format) {
            return Ok(());
        }
        if !others.contains(&format) {
            return refusal(format!(
                "{title} cannot hold the {kind} arc between {place} and {transition}"
            ));
        }
        if system.start(arc.source()).at_least {
            return refusal(format!(
                "{title} cannot hold an \"at least\" start in {place}, which has a special arc"
            ));
        }
    }
    Ok(())
}
