//! Runs a search on a thread of its own, so that the limits hold and the progress line
//! moves even in the middle of a long LP.

use crate::output;
use crate::watchdog::{Allowance, POLL};
use indicatif::ProgressBar;
use petricover::{Options, Progress, Stop};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(200);

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());
/// A job that was left behind for its memory cannot be ended, and may hold it still.
static HAS_OVERRUN: AtomicBool = AtomicBool::new(false);

enum SupervisorEvent<T> {
    Progress(String),
    Text(String),
    Done(T),
}

pub struct Reporter<T>(SyncSender<SupervisorEvent<T>>);

// A send fails only when the supervisor has stopped listening, and then nothing is lost.
impl<T> Reporter<T> {
    pub fn progress(&self, progress: Progress) {
        let _ = self.0.try_send(SupervisorEvent::Progress(describe(progress)));
    }

    /// Options with these limits, whose progress is shown.
    pub fn options(&self, limits: Allowance) -> Options
    where
        T: Send + 'static,
    {
        let sender = self.0.clone();
        limits
            .on(Options::default())
            .on_progress(move |line| drop(sender.try_send(SupervisorEvent::Progress(line.into()))))
    }

    pub fn text(&self, text: String) {
        let _ = self.0.send(SupervisorEvent::Text(text));
    }

    /// Call before freeing a large search, which takes a while.
    pub fn done(&self, result: T) {
        let _ = self.0.send(SupervisorEvent::Done(result));
    }
}

/// Returns what `job` reports as done, and prints the text that it reports on the way.
pub fn supervise<T: Send + 'static>(
    limits: Allowance,
    job: impl FnOnce(&Reporter<T>) + Send + 'static,
) -> Result<T, Stop> {
    if HAS_OVERRUN.load(Ordering::Relaxed) {
        limits.check()?;
    }
    // The LP layer recovers from its solver's panics, so they must not print.
    std::panic::set_hook(Box::new(|panic| {
        LAST_PANIC.lock().into_iter().for_each(|mut last| *last = panic.to_string())
    }));
    let (sender, events) = sync_channel(16);
    std::thread::spawn(move || job(&Reporter(sender)));
    let (started, mut line) = (Instant::now(), None::<ProgressBar>);
    let (mut polled, mut ticked) = (started, started);
    let result = loop {
        match events.recv_timeout(POLL) {
            Ok(SupervisorEvent::Done(result)) => break Ok(result),
            Ok(SupervisorEvent::Text(text)) => match &line {
                Some(line) => line.suspend(|| output::stream(&text)),
                None => output::stream(&text),
            },
            Ok(SupervisorEvent::Progress(progress)) => {
                line.iter().for_each(|line| show(line, started, &progress))
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                break Err(Stop::Internal(
                    LAST_PANIC.lock().map(|last| last.clone()).unwrap_or_default(),
                ));
            }
        }
        if polled.elapsed() >= POLL {
            polled = Instant::now();
            if let Err(stop) = limits.check() {
                HAS_OVERRUN.fetch_or(stop == Stop::Memory, Ordering::Relaxed);
                break Err(stop);
            }
        }
        if ticked.elapsed() >= TICK {
            ticked = Instant::now();
            line.get_or_insert_with(|| ProgressBar::new_spinner().with_message("working")).tick();
        }
    };
    line.iter().for_each(ProgressBar::finish_and_clear);
    result
}

fn show(line: &ProgressBar, started: Instant, progress: &str) {
    line.set_message(format!("{} s · {progress}", started.elapsed().as_secs()));
}

fn describe(Progress { iteration, markings, pruned, .. }: Progress) -> String {
    match iteration {
        Some(iteration) => {
            format!("iteration {iteration} · {markings} in the basis · {pruned} pruned")
        }
        None => format!("{markings} markings"),
    }
}

/// Does work that keeps to its limits by itself, on this thread, and shows its progress.
pub fn with_spinner<T>(limits: Allowance, work: impl FnOnce(&Options) -> T) -> T {
    let (line, started) = (ProgressBar::new_spinner(), Instant::now());
    let shown = line.clone();
    let result = work(&limits.on(Options::default()).on_progress(move |progress| {
        show(&shown, started, progress);
        shown.tick();
    }));
    line.finish_and_clear();
    result
}
