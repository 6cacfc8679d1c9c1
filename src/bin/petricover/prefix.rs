//! `prefix`: a complete finite prefix, listed, counted or drawn.

use crate::arguments::PrefixArguments;
use crate::diagnostics;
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
    let unknown = Unknown::result(arguments.json, json!({"complete": false}));
    let (input, mut prefix) = limited(limits, &unknown, || {
        NamedNet::read(&arguments.net, |input| {
            input.net.prefix(arguments.order.into()).map_err(within(&input.origin))
        })
    })?;
    let max_events = arguments.max_events.map(|most| most as usize);
    let stop = with_spinner(limits, |options| prefix.extend(options, max_events)).err();
    let is_spent = matches!(stop, Some(Stop::Timeout | Stop::Memory));
    let write = || {
        let mut out = Pieces::default();
        list(&mut out, &prefix, arguments, &input).expect("it takes any text");
        output::print(&out.0);
    };
    if is_spent || arguments.counts {
        write();
    } else {
        limited(limits, &Unknown::Aside, write);
    }
    Ok(if stop.is_none() { 0 } else { UNKNOWN })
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
