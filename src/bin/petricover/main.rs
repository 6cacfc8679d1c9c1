//! The command line. Results go to standard output; diagnostics and progress to standard error.

mod arguments;
mod batch;
mod check;
mod continuous;
mod export;
mod graph;
mod input;
mod method;
mod output;
mod proof_file;
mod properties;
mod supervisor;
mod trace;
mod verify;
mod watchdog;

use arguments::{Arguments, Command};
use clap::Parser;
use std::process::ExitCode;

/// A report of bad usage or input, ready to print.
pub struct Failure(pub String);

/// The exit status.
pub type Status = Result<u8, Failure>;

const BAD_INPUT: u8 = 2;
const UNKNOWN: u8 = 3;

fn main() -> ExitCode {
    let status = match Arguments::parse().command {
        Command::Check(arguments) => check::check(&arguments),
        Command::Bound(arguments) => check::bound(&arguments),
        Command::Properties(arguments) => properties::properties(&arguments),
        Command::Invariants(arguments) => properties::invariants(&arguments),
        Command::Trace(arguments) => trace::trace(&arguments),
        Command::Graph(arguments) => graph::graph(&arguments),
        Command::Continuous(arguments) => continuous::continuous(&arguments),
        Command::Verify(arguments) => verify::verify(&arguments),
        Command::Smt(arguments) => export::smt(&arguments),
        Command::Info(arguments) => export::info(&arguments),
        Command::Convert(arguments) => export::convert(&arguments),
        Command::Link(arguments) => export::link(&arguments),
    };
    ExitCode::from(status.unwrap_or_else(|failure| {
        output::diagnose(&failure.0);
        BAD_INPUT
    }))
}
