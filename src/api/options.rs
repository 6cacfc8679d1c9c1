//! How to search, and when to give up.

use crate::limits::{Limits, Stop};
use crate::search::{Algorithm, Minbottle, Prune};
use crate::smt::Counts;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How to search. By default: [`Algorithm::Auto`], no time limit, and 2 GiB of memory.
///
/// The options of the backward search apply to [`Algorithm::QCover`] and [`Algorithm::Backward`].
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) algorithm: Algorithm,
    timeout: Option<Duration>,
    memory: usize,
    cancel: Cancel,
    pub(super) prune: Prune,
    /// Without one, the algorithm's own.
    pub(super) minbottle: Option<Option<Minbottle>>,
    pub(super) solver: Option<(Vec<String>, Counts)>,
    /// Without a choice, the search decides.
    pub(super) sharing: Option<bool>,
    pub(super) max_iterations: Option<usize>,
    pub(super) detail: Detail,
    /// On a sharing tree, an iteration gives its markings as sets and not as lists.
    pub(super) gives_sets: bool,
    listener: Option<Listener>,
}

#[derive(Clone)]
struct Listener(Arc<dyn Fn(&str) + Send + Sync + std::panic::RefUnwindSafe>);

impl std::fmt::Debug for Listener {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Listener")
    }
}

const BETWEEN_REPORTS: Duration = Duration::from_millis(200);

/// What a [`Search`](super::Search) tells of each iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// It yields no iterations.
    None,
    /// Their markings are counted, and not listed. This costs nothing.
    Counts,
    /// All their markings, with the reasons for pruning.
    #[default]
    Markings,
}

/// Ends searches from another thread. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes each search that has this switch end as unknown, at its next pause.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(super) fn check(&self) -> Result<(), Stop> {
        if self.0.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            listener: None,
            timeout: None,
            memory: Limits::default().memory,
            cancel: Cancel::default(),
            prune: Prune::default(),
            minbottle: None,
            solver: None,
            sharing: None,
            max_iterations: None,
            detail: Detail::default(),
            gives_sets: false,
        }
    }
}

impl Options {
    /// Tells `listener` in a few words how far a graph, a bound or the properties have got, a few
    /// times a second.
    pub fn on_progress(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let listener = std::panic::AssertUnwindSafe(listener);
        Self { listener: Some(Listener(Arc::new(move |line| (*listener)(line)))), ..self }
    }

    /// Passes a line on if one is due.
    pub(super) fn reporter(&self) -> impl FnMut(&dyn Fn() -> String) {
        let mut last = web_time::Instant::now();
        move |line| {
            if let Some(listener) =
                self.listener.as_ref().filter(|_| last.elapsed() >= BETWEEN_REPORTS)
            {
                last = web_time::Instant::now();
                listener.0(&line());
            }
        }
    }

    /// Chooses the search.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Ends the search as unknown after about this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Ends the search as unknown when it holds about this many bytes.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Ends the search as unknown once `cancel` is used.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Chooses the test with which [`Algorithm::QCover`] prunes, and by which a
    /// [`Goal`](super::Goal) is judged.
    pub fn prune(self, prune: Prune) -> Self {
        Self { prune, ..self }
    }

    /// With `Some((c, k))`, an iteration adds only the c + ⌊|B|/k⌋ candidates with the fewest
    /// tokens. By default that is (10, 5) where the search prunes, and `None` where it does not.
    pub fn minbottle(self, width: Option<(NonZeroU32, NonZeroU32)>) -> Self {
        Self { minbottle: Some(width.map(|(c, k)| Minbottle { c, k })), ..self }
    }

    /// Makes [`Algorithm::QCover`] prune by asking an SMT solver. `command` is a program and its
    /// arguments. A solver gives no proofs, so a "safe" that rests on it has no certificate.
    pub fn smt_solver(self, command: Vec<String>, counts: Counts) -> Self {
        Self { solver: Some((command, counts)), ..self }
    }

    /// Makes the backward search hold its basis as a sharing tree, or else as a list. A tree can hold
    /// far more markings, and has no minbottle. By default the search begins with a list if the
    /// target fits in one, and changes to a tree when the basis outgrows it.
    pub fn sharing(self, is_on: bool) -> Self {
        Self { sharing: Some(is_on), ..self }
    }

    /// Ends the backward search as unknown after the iteration with this number.
    pub fn max_iterations(self, last: usize) -> Self {
        Self { max_iterations: Some(last), ..self }
    }

    /// Chooses what a search tells of each iteration.
    pub fn detail(self, detail: Detail) -> Self {
        Self { detail, ..self }
    }

    /// The limits, counted from now.
    pub(super) fn start(&self) -> (Limits, Cancel) {
        let limits = Limits { memory: self.memory, deadline: None };
        (self.timeout.map_or(limits, |timeout| limits.within(timeout)), self.cancel.clone())
    }
}
