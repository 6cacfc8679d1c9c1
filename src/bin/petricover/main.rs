//! The command line. Results go to standard output; diagnostics and progress to standard error.

mod arguments;
mod batch;
mod bound;
mod built;
mod check;
mod claims;
mod continuous;
mod diagnostics;
mod export;
mod graph;
mod input;
mod method;
mod out_file;
mod output;
mod prefix;
mod proof_file;
mod properties;
mod reply;
mod status;
mod supervisor;
mod trace;
mod verify;
mod watchdog;
mod whole_file;

use arguments::{Arguments, Command};
use clap::Parser;
use diagnostics::Failure;
use out_file::receive;
use status::BAD_INPUT;
use std::process::ExitCode;

/// A file where the command belongs gets the command that was most likely meant.
fn arguments() -> Result<Arguments, Failure> {
    Arguments::try_parse().map_err(|error| {
        let first = std::env::args_os().nth(1).unwrap_or_default();
        let is_file =
            std::path::Path::new(&first).is_file() || first.to_string_lossy().contains('.');
        if error.kind() != clap::error::ErrorKind::InvalidSubcommand || !is_file {
            error.exit()
        }
        let file = first.to_string_lossy().replace(char::is_control, " ");
        let help = format!(
            "to check this net, run: petricover check {}",
            shlex::try_quote(&file).unwrap_or_default()
        );
        Failure::new("a command comes before the file", Some(&help))
    })
}

fn main() -> ExitCode {
    let status = arguments().and_then(|arguments| match arguments.command {
        Command::Check(arguments) => receive(&arguments.destination, || check::check(&arguments)),
        Command::Bound(arguments) => bound::bound(&arguments),
        Command::Properties(arguments) => properties::properties(&arguments),
        Command::Invariants(arguments) => properties::invariants(&arguments),
        Command::Trace(arguments) => receive(&arguments.destination, || trace::trace(&arguments)),
        Command::Graph(arguments) => receive(&arguments.destination, || graph::graph(&arguments)),
        Command::Prefix(arguments) => {
            receive(&arguments.destination, || prefix::prefix(&arguments))
        }
        Command::Continuous(arguments) => continuous::continuous(&arguments),
        Command::Verify(arguments) => verify::verify(&arguments),
        Command::Smt(arguments) => receive(&arguments.destination, || export::smt(&arguments)),
        Command::Info(arguments) => export::info(&arguments),
        Command::Convert(arguments) => {
            receive(&arguments.destination, || export::convert(&arguments))
        }
        Command::Link(arguments) => receive(&arguments.destination, || export::link(&arguments)),
    });
    ExitCode::from(status.unwrap_or_else(|failure| {
        diagnostics::diagnose(&failure.0);
        BAD_INPUT
    }))
}
