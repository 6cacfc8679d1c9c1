//! Holds a command to its limits where no search looks at them: in reading, checking and writing.

use crate::diagnostics;
use crate::output;
use crate::status::{Exit, UNKNOWN};
use petricover::{Options, Stop};
use serde_json::Value;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// How often the limits are looked at. Little can be allocated in this time.
pub const POLL: Duration = Duration::from_millis(10);
/// How long a search has to notice its deadline itself, and to end its SMT solver.
const GRACE: Duration = Duration::from_millis(20);
/// Room for the program itself, so that the smallest budget still does for a small net.
const PROGRAM_BYTES: usize = 32 << 20;
/// The process may pass its budget by one part in this many, so that an engine's own estimate
/// acts first and leaves the other engines their turn.
const SLACK_PARTS: usize = 4;
/// One part in this many of the time is enough to gather a partial result.
const SPARE_PARTS: u32 = 10;

/// What a command, or one query of it, may take.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub deadline: Option<Instant>,
    pub memory: usize,
}

impl Allowance {
    /// `options`, with what is left of these limits.
    pub fn on(self, options: Options) -> Options {
        match self.deadline {
            Some(end) => options.timeout(end.saturating_duration_since(Instant::now())),
            None => options,
        }
        .memory(self.memory)
    }

    /// These limits, less the time to gather a partial result.
    pub fn with_time_to_spare(self) -> Self {
        let earlier =
            |end: Instant| end - end.saturating_duration_since(Instant::now()) / SPARE_PARTS;
        Self { deadline: self.deadline.map(earlier), ..self }
    }

    /// Fails once the process as a whole is past a limit.
    pub fn check(self) -> Result<(), Stop> {
        if self.deadline.is_some_and(|end| Instant::now().saturating_duration_since(end) >= GRACE) {
            return Err(Stop::Timeout);
        }
        // Where the system does not tell, the engines' estimates are all there is.
        let Some(usage) = memory_stats::memory_stats() else { return Ok(()) };
        let slack = PROGRAM_BYTES + self.memory / SLACK_PARTS;
        if usage.physical_mem.saturating_sub(slack) > self.memory {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }
}

/// How a command says that it has no answer.
pub enum Unknown {
    Sentence,
    /// This object, with a `reason`.
    Json(Value),
    /// On standard error, since standard output is for a file's content.
    Aside,
}

impl Unknown {
    pub fn result(as_json: bool, fields: Value) -> Self {
        if as_json { Self::Json(fields) } else { Self::Sentence }
    }

    pub fn conclude(&self, stop: &Stop) -> Exit {
        self.say(stop);
        Ok(UNKNOWN)
    }

    pub fn say(&self, stop: &Stop) {
        match self {
            Self::Sentence => output::print(&format!("Unknown: {stop}.\n")),
            Self::Json(fields) => {
                let mut result = fields.clone();
                result["reason"] = stop.to_string().into();
                output::print(&format!("{result}\n"));
            }
            Self::Aside => diagnostics::diagnose(&format!("error: {stop}")),
        }
    }
}

/// Runs `job`. Past a limit, says so and ends the process.
pub fn limited<T>(limits: Allowance, unknown: &Unknown, job: impl FnOnce() -> T) -> T {
    limited_with(limits, |stop| unknown.say(stop), job)
}

/// Runs `job`. Past a limit, calls `give_up` and ends the process; once this returns, it never will.
pub fn limited_with<T>(
    limits: Allowance,
    give_up: impl FnOnce(&Stop) + Send,
    job: impl FnOnce() -> T,
) -> T {
    std::thread::scope(|scope| {
        let (_running, ended) = channel::<()>();
        scope.spawn(move || {
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if let Err(stop) = limits.check() {
                    // The file of -o stays as it was, so the reason must not go there.
                    output::release();
                    give_up(&stop);
                    std::process::exit(UNKNOWN.into());
                }
            }
        });
        job()
    })
}
