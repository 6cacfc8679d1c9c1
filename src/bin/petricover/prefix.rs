//! `prefix`: a complete finite prefix, listed, counted or drawn.

use crate::arguments::{Drawing, PrefixArguments};
use crate::diagnostics::{self, Failure};
use crate::input::{NamedNet, within};
use crate::output::{self, Pieces};
use crate::status::{Exit, UNKNOWN};
use crate::supervisor::with_spinner;
use crate::watchdog::{Unknown, limited};
use petricover::{Prefix, Stop};
use serde_json::json;
use std::fmt::{self, Write};

pub fn prefix(arguments: &PrefixArguments) -> Exit {
    let limits = arguments.budget.start();
    let unknown = match arguments.to {
        Some(_) => Unknown::Aside,
        None => Unknown::result(arguments.json, json!({"complete": false})),
    };
    let (input, mut prefix) = limited(limits, &unknown, || {
        NamedNet::read(&arguments.net, |input| {
            input.net.prefix(arguments.order.into()).map_err(within(&input.origin))
        })
    })?;
    let max_events = arguments.max_events.map(|most| most as usize);
    let stop = with_spinner(limits, |options| prefix.extend(options, max_events)).err();
    let is_spent = matches!(stop, Some(Stop::Timeout | Stop::Memory));
    let write = || match arguments.to {
        Some(drawing) => draw(&prefix, drawing, is_spent),
        None => {
            let mut out = Pieces::default();
            list(&mut out, &prefix, arguments, &input).expect("it takes any text");
            output::print(&out.0);
            Ok(())
        }
    };
    if is_spent || arguments.counts { write() } else { limited(limits, &Unknown::Aside, write) }?;
    Ok(if stop.is_none() { 0 } else { UNKNOWN })
}

fn draw(prefix: &Prefix, drawing: Drawing, is_spent: bool) -> Result<(), Failure> {
    if !prefix.is_complete() {
        diagnostics::note(&format!("{prefix:.0}"));
    }
    let drawn = match drawing {
        _ if is_spent => return Ok(()),
        Drawing::Dot => prefix.to_dot(),
        Drawing::Tikz => prefix.to_tikz(),
        Drawing::Svg => prefix.to_svg(),
    };
    let help = Some("draw its beginning, with --max-events");
    let drawn = drawn.map_err(|error| Failure::new(error.message(), help))?;
    drawn.remarks.iter().for_each(|remark| diagnostics::note(remark));
    output::print(&drawn.text);
    Ok(())
}

fn list(
    out: &mut Pieces,
    prefix: &Prefix,
    arguments: &PrefixArguments,
    input: &NamedNet,
) -> fmt::Result {
    let most = (!arguments.counts).then(|| prefix.worth_listing());
    let shortened = most.filter(|&most| most < prefix.events().len());
    if let Some(most) = shortened {
        diagnostics::note(&format!("only the first {most} events are listed"));
    }
    if arguments.json {
        prefix.write_json(out, most)?;
        out.0 = input.annotate(&out.0);
        return Ok(());
    }
    match shortened {
        _ if arguments.counts => writeln!(out, "{prefix:.0}"),
        Some(most) => writeln!(out, "{prefix:.most$}"),
        None => writeln!(out, "{prefix}"),
    }
}
