//! Keeps each lane's worker doing what the state wants. Ending a job means ending its worker.

use super::host;
use crate::state::{Action, State, WorkerAction};
use crate::worker::{Job, Lane, Message, decode, encode};
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, Worker};
use yew::Callback;

const LANES: [Lane; 6] =
    [Lane::Files, Lane::Search, Lane::Baseline, Lane::Auto, Lane::Questions, Lane::Properties];

#[derive(Default)]
struct Mailbox {
    is_ready: bool,
    /// A job that waits for the worker to load.
    unsent: Option<Array>,
    job: Option<Job>,
    has_failed: bool,
}

struct WorkerHandle {
    worker: Worker,
    mailbox: Rc<RefCell<Mailbox>>,
    _listeners: [EventListener; 2],
}

impl Drop for WorkerHandle {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

#[derive(Default)]
pub struct Workers([Option<WorkerHandle>; LANES.len()]);

impl Workers {
    pub fn end_stale(&mut self, state: &State) {
        for (slot, lane) in self.0.iter_mut().zip(LANES) {
            slot.take_if(|handle| handle.must_end(state, lane));
        }
    }

    pub fn start_wanted(&mut self, state: &State, dispatch: &Callback<Action>) {
        for (slot, lane) in self.0.iter_mut().zip(LANES) {
            let is_busy = slot.as_ref().is_some_and(|handle| handle.mailbox.borrow().job.is_some());
            let Some(job) = (!is_busy).then(|| state.job(lane)).flatten() else { continue };
            *slot = slot.take().or_else(|| WorkerHandle::start(lane, dispatch));
            match slot {
                Some(handle) => {
                    handle.send(job, state.input.model.as_ref().map_or(&[], |model| &model.packed))
                }
                None => dispatch.emit(Action::Worker(WorkerAction::Failed(lane))),
            }
        }
    }
}

impl WorkerHandle {
    fn start(lane: Lane, dispatch: &Callback<Action>) -> Option<Self> {
        let worker = host::start_worker().ok()?;
        let mailbox = Rc::<RefCell<Mailbox>>::default();
        let on_message = {
            let mailbox = Rc::clone(&mailbox);
            let dispatch = dispatch.clone();
            let sender = worker.clone();
            EventListener::new(&worker, "message", move |event| {
                let data = event.unchecked_ref::<MessageEvent>().data();
                if data.is_null() {
                    mailbox.borrow_mut().is_ready = true;
                    return mailbox.borrow_mut().flush(&sender);
                }
                let message = data
                    .dyn_into::<Uint8Array>()
                    .ok()
                    .and_then(|bytes| decode::<Message>(&bytes.to_vec()));
                let (mailbox, dispatch) = (Rc::downgrade(&mailbox), dispatch.clone());
                let deliver = move || {
                    // A worker that was ended meanwhile has nothing more to say.
                    let Some(mailbox) = mailbox.upgrade() else { return };
                    mailbox.borrow_mut().has_failed |= message.is_none();
                    mailbox
                        .borrow_mut()
                        .job
                        .take_if(|_| message.as_ref().is_some_and(|message| message.is_last));
                    dispatch.emit(
                        message.map_or(Action::Worker(WorkerAction::Failed(lane)), |message| {
                            Action::Worker(WorkerAction::Reply(lane, Box::new(message)))
                        }),
                    );
                };
                // Unpacking a large reply and drawing it are two tasks, so that neither is long.
                Timeout::new(0, deliver).forget();
            })
        };
        let on_error = {
            let (mailbox, dispatch) = (Rc::clone(&mailbox), dispatch.clone());
            EventListener::new(&worker, "error", move |_| {
                mailbox.borrow_mut().has_failed = true;
                dispatch.emit(Action::Worker(WorkerAction::Failed(lane)));
            })
        };
        Some(Self { worker, mailbox, _listeners: [on_message, on_error] })
    }

    fn must_end(&self, state: &State, lane: Lane) -> bool {
        let mut mailbox = self.mailbox.borrow_mut();
        let is_stale = mailbox.job.as_ref().is_some_and(|job| !state.still_wants(lane, job));
        if is_stale && mailbox.unsent.take().is_some() {
            // The worker is still loading, and can take the next job just as well.
            mailbox.job = None;
            return mailbox.has_failed;
        }
        is_stale || mailbox.has_failed
    }

    fn send(&self, job: Job, problem: &[u8]) {
        let mut mailbox = self.mailbox.borrow_mut();
        mailbox.unsent =
            Some(Array::of2(&Uint8Array::from(&encode(&job)[..]), &Uint8Array::from(problem)));
        mailbox.job = Some(job);
        mailbox.flush(&self.worker);
    }
}

impl Mailbox {
    fn flush(&mut self, worker: &Worker) {
        let is_ready = self.is_ready;
        if let Some(parts) = self.unsent.take_if(|_| is_ready) {
            self.has_failed |= worker.post_message(&parts).is_err();
        }
    }
}
