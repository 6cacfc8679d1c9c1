//! Resumable work that is written as ordinary loops.
//!
//! A fixpoint inside a fixpoint is hard to read as a state machine. So such work is an `async`
//! block, which the compiler turns into one, and it awaits [`pause`] wherever it may be put down.
//! There is no executor and no thread: [`Coroutine`] polls the block while its meter lasts.

use crate::limits::{Meter, Pause, Resumable, Stop};
use std::cell::Cell;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

/// What a block says when it pauses.
#[derive(Clone, Copy, Default)]
struct Report {
    work: u64,
    bytes: usize,
}

thread_local! {
    /// Written by [`pause`], and taken by the poll that is under way on the same thread.
    static REPORT: Cell<Report> = Cell::default();
}

/// Tells of the `work` done since the last pause, and of the memory that is held now. The block
/// goes on from here later, or never if it has met a limit.
pub async fn pause(work: u64, bytes: usize) {
    REPORT.set(Report { work, bytes });
    let mut has_paused = false;
    std::future::poll_fn(|_| match std::mem::replace(&mut has_paused, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
    .await
}

pub struct Coroutine<T> {
    block: Pin<Box<dyn Future<Output = Result<T, Stop>> + Send>>,
    bytes: usize,
}

impl<T> Coroutine<T> {
    /// The block may await nothing but [`pause`], directly or through other functions.
    pub fn new(block: impl Future<Output = Result<T, Stop>> + Send + 'static) -> Self {
        Self { block: Box::pin(block), bytes: 0 }
    }
}

impl<T> Resumable for Coroutine<T> {
    type Output = T;

    fn resume(&mut self, meter: &mut Meter) -> Result<T, Pause> {
        let mut context = Context::from_waker(Waker::noop());
        loop {
            if let Poll::Ready(result) = self.block.as_mut().poll(&mut context) {
                meter.spend(1);
                return Ok(result?);
            }
            let Report { work, bytes } = REPORT.take();
            self.bytes = bytes;
            meter.spend(1 + work);
            meter.limits.check_memory(bytes)?;
            meter.checkpoint()?;
        }
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
