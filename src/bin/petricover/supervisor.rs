//! Runs a search on a thread of its own, so that the time limit holds and the progress line
//! moves even in the middle of a long LP.

use crate::{Failure, UNKNOWN, output};
use indicatif::ProgressBar;
use petricover::internal::limits::{Limits, Stop};
use petricover::internal::search::Progress;
use serde_json::json;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(200);
/// How long a search has to notice its deadline itself, and to end its SMT solver.
const GRACE: Duration = Duration::from_millis(20);

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

enum Event<T> {
    Progress(Progress),
    Text(String),
    Done(T),
}

pub struct Reporter<T>(SyncSender<Event<T>>);

// A send fails only when the supervisor has stopped listening, and then nothing is lost.
impl<T> Reporter<T> {
    pub fn progress(&self, progress: Progress) {
        let _ = self.0.try_send(Event::Progress(progress));
    }

    pub fn text(&self, text: String) {
        let _ = self.0.send(Event::Text(text));
    }

    /// Call before freeing a large search, which takes a while.
    pub fn done(&self, result: T) {
        let _ = self.0.send(Event::Done(result));
    }
}

/// Returns what `job` reports as done, and prints the text that it reports on the way.
pub fn supervise<T: Send + 'static>(
    limits: Limits,
    job: impl FnOnce(&Reporter<T>) + Send + 'static,
) -> Result<T, Stop> {
    // The LP layer recovers from its solver's panics, so they must not print.
    std::panic::set_hook(Box::new(|panic| {
        LAST_PANIC.lock().into_iter().for_each(|mut last| *last = panic.to_string())
    }));
    let (sender, events) = sync_channel(16);
    std::thread::spawn(move || job(&Reporter(sender)));
    let (started, mut line) = (Instant::now(), None::<ProgressBar>);
    let result = loop {
        let left = limits
            .deadline
            .map_or(TICK, |deadline| (deadline + GRACE).saturating_duration_since(Instant::now()));
        match events.recv_timeout(left.min(TICK)) {
            Ok(Event::Done(result)) => break Ok(result),
            _ if left.is_zero() => break Err(Stop::Timeout),
            Ok(Event::Text(text)) => match &line {
                Some(line) => line.suspend(|| output::stream(&text)),
                None => output::stream(&text),
            },
            Ok(Event::Progress(progress)) => {
                line.iter().for_each(|line| line.set_message(describe(progress, started)))
            }
            Err(RecvTimeoutError::Timeout) => line.iter().for_each(ProgressBar::tick),
            Err(RecvTimeoutError::Disconnected) => {
                break Err(Stop::Internal(
                    LAST_PANIC.lock().map(|last| last.clone()).unwrap_or_default(),
                ));
            }
        }
        if line.is_none() && started.elapsed() >= TICK {
            line = Some(ProgressBar::new_spinner().with_message("working"));
        }
    };
    line.iter().for_each(ProgressBar::finish_and_clear);
    result
}

/// Reads input within the time limit. Past it, prints "unknown" and ends the process.
pub fn read_in_time<T: Send + 'static>(
    limits: Limits,
    json_field: Option<&str>,
    read: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    if limits.deadline.is_none() {
        return read();
    }
    supervise(limits, |reporter| reporter.done(read())).unwrap_or_else(|stop| {
        output::print(&match json_field {
            Some(field) => format!(
                "{}\n",
                json!({field: (field != "answer").then_some("unknown"), "reason": stop.to_string()})
            ),
            None => format!("Unknown: {stop}.\n"),
        });
        std::process::exit(UNKNOWN.into())
    })
}

fn describe(Progress { iteration, markings, pruned }: Progress, started: Instant) -> String {
    let seconds = started.elapsed().as_secs();
    match iteration {
        Some(iteration) => format!(
            "{seconds} s · iteration {iteration} · {markings} in the basis · {pruned} pruned"
        ),
        None => format!("{seconds} s · {markings} markings"),
    }
}
