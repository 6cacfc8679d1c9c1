//! One long-lived SMT solver process, asked about each marking between a push and a pop.

use super::Counts;
use super::script::{covers, logic, reachable};
use crate::limits::{Limits, Stop};
use crate::net::{Marking, PlainSystem};
use crate::search::External;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// How many characters of an unexpected answer an error quotes: enough for a solver's complaint.
const LONGEST_QUOTE: usize = 200;

pub struct Solver {
    program: String,
    child: Child,
    // Threads do the reading and writing, so that a stuck solver cannot outlast a time limit.
    input: Sender<String>,
    output: Receiver<String>,
    /// Sent with the next query: at first the formula, later what has been refuted.
    pending: String,
}

fn spawn(program: &str, arguments: &[String]) -> std::io::Result<Child> {
    let is_incremental = arguments.iter().any(|it| it == "-i" || it == "--incremental");
    // Without these options the two usual solvers would not take one query after another.
    let needed = match std::path::Path::new(program).file_stem().and_then(|stem| stem.to_str()) {
        Some("z3") if arguments.is_empty() => Some("-in"),
        Some("cvc5") if !is_incremental => Some("--incremental"),
        _ => None,
    };
    let mut command = Command::new(program);
    command.args(arguments).args(needed).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
}

impl Solver {
    /// Starts `command`, which is a program and its arguments; no shell sees it.
    pub fn start(
        command: &[String],
        system: &PlainSystem,
        counts: Counts,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let [program, arguments @ ..] = command else {
            return Err(Stop::Solver("the SMT solver's command is empty".into()));
        };
        let mut child = spawn(program, arguments)
            .map_err(|e| Stop::Solver(format!("cannot start the SMT solver `{program}`: {e}")))?;
        let ((input, commands), (answers, output)) = (channel::<String>(), channel());
        if let Some((mut stdin, stdout)) = child.stdin.take().zip(child.stdout.take()) {
            std::thread::spawn(move || {
                commands.iter().try_for_each(|text| stdin.write_all(text.as_bytes()))
            });
            std::thread::spawn(move || {
                BufReader::new(stdout)
                    .lines()
                    .map_while(Result::ok)
                    .try_for_each(|line| answers.send(line))
            });
        }
        let mut solver = Self {
            program: program.clone(),
            child,
            input,
            output,
            pending: logic(counts).to_owned(),
        };
        // A program that is no solver is found out before it is sent a large formula.
        if solver.is_unsatisfiable("true", limits)? {
            return Err(solver.failure("calls even `true` unsatisfiable"));
        }
        solver.pending = reachable(system, counts);
        Ok(solver)
    }

    fn is_unsatisfiable(&mut self, assertion: &str, limits: &Limits) -> Result<bool, Stop> {
        let query = format!(
            "{}(push 1)\n(assert {assertion})\n(check-sat)\n(pop 1)\n",
            std::mem::take(&mut self.pending)
        );
        // If the solver is gone, its closed output says so below.
        let _ = self.input.send(query);
        loop {
            let line = self.output.recv_timeout(limits.time_left().unwrap_or(Duration::MAX));
            match line.as_deref().map(str::trim) {
                Ok("unsat") => return Ok(true),
                // Pruning less is always sound.
                Ok("sat" | "unknown") => return Ok(false),
                Ok("" | "success") => {}
                Ok(other) => {
                    return Err(self.failure(&format!(
                        "answered {:?}",
                        other.chars().take(LONGEST_QUOTE).collect::<String>()
                    )));
                }
                Err(RecvTimeoutError::Timeout) => return Err(Stop::Timeout),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(self.failure("ended without an answer"));
                }
            }
        }
    }

    fn failure(&self, what: &str) -> Stop {
        Stop::Solver(format!("the SMT solver `{}` {what}", self.program))
    }
}

impl External for Solver {
    fn refutes(&mut self, marking: &Marking, limits: &Limits) -> Result<bool, Stop> {
        let covered = covers(marking);
        let is_refuted = self.is_unsatisfiable(&covered, limits)?;
        // The solver need not find that out again.
        if is_refuted {
            self.pending = format!("(assert (not {covered}))\n");
        }
        Ok(is_refuted)
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
