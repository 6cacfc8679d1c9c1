//! `prefix`: a complete finite prefix, listed, counted or drawn.

use crate::arguments::{Drawing, PrefixArguments};
use crate::built::{Built, Form};
use crate::diagnostics;
use crate::input::{NamedNet, within};
use crate::output::Pieces;
use crate::status::Exit;
use crate::supervisor::with_spinner;
use crate::watchdog::limited;
use petricover::{Converted, Error, Prefix};
use std::fmt::{self, Write};

struct BuiltPrefix<'a> {
    prefix: Prefix,
    input: NamedNet,
    arguments: &'a PrefixArguments,
}

pub fn prefix(arguments: &PrefixArguments) -> Exit {
    let limits = arguments.budget.start();
    let form = Form {
        drawing: arguments.to,
        is_json: arguments.json,
        is_counted: arguments.counts,
        size_flag: "--max-events",
    };
    let (input, mut prefix) = limited(limits, &form.unknown(), || {
        NamedNet::read(&arguments.net, |input| {
            input.net.prefix(arguments.order.into()).map_err(within(&input.origin))
        })
    })?;
    let max_events = arguments.max_events.map(|most| most as usize);
    let stop = with_spinner(limits, |options| prefix.extend(options, max_events)).err();
    form.show(&BuiltPrefix { prefix, input, arguments }, stop, limits)
}

impl Built for BuiltPrefix<'_> {
    fn shortfall(&self) -> Option<String> {
        (!self.prefix.is_complete()).then(|| format!("{:.0}", self.prefix))
    }

    fn draw(&self, drawing: Drawing) -> Result<Converted, Error> {
        match drawing {
            Drawing::Dot => self.prefix.to_dot(),
            Drawing::Tikz => self.prefix.to_tikz(),
            Drawing::Svg => self.prefix.to_svg(),
        }
    }

    fn list(&self, out: &mut Pieces) -> fmt::Result {
        let Self { prefix, input, arguments } = self;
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
}
