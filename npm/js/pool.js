// Lends each job a thread of its own, so that an abort can end that thread and touch no other job.
//
// What is limited is the threads at work, not those on loan. A paused search keeps its thread and
// gives up its turn; otherwise a question asked inside a loop over it could wait for ever.
import { onAbort } from './abort.js';
import { Thread } from './thread.js';

/** @import { Job, Reply } from './worker.js' */

/** Even on few cores, one long search should not hold up the rest. */
const MOST_AT_WORK = Math.max(4, globalThis.navigator?.hardwareConcurrency ?? 0);

/** @type {Thread[]} */
let idle = [];
/** @type {Set<() => void>} */
const waiting = new Set();
let atWork = 0;

/** @param {AbortSignal | undefined} signal @returns {Promise<void>} */
function takeTurn(signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const leave = () => {
      waiting.delete(start);
      unwatch();
    };
    const start = () => {
      leave();
      atWork += 1;
      resolve();
    };
    const unwatch = onAbort(signal, () => {
      leave();
      reject(signal?.reason);
    });
    if (atWork < MOST_AT_WORK) start();
    else waiting.add(start);
  });
}

function endTurn() {
  atWork -= 1;
  const [next] = waiting;
  next?.();
}

/** Prefers the thread that has just read this net. @param {Job} job */
function borrow(job) {
  idle = idle.filter((thread) => thread.isReusable);
  const thread = idle.find(({ holds }) => holds === job.source.id) ?? idle.at(-1) ?? new Thread();
  idle = idle.filter((other) => other !== thread);
  return thread;
}

/** @param {Thread} thread */
function giveBack(thread) {
  if (thread.isReusable && idle.length < MOST_AT_WORK) idle.push(thread);
  else thread.stop();
}

/**
 * The iterations of a job, if it has any, and then its result.
 * @param {Job} job @param {AbortSignal | undefined} signal @returns {AsyncGenerator<Reply>}
 */
export async function* replies(job, signal) {
  /** @type {Thread | undefined} */
  let thread;
  /** @type {Reply | undefined} */
  let latest;
  const unwatch = onAbort(signal, () => thread?.stop(signal?.reason));
  try {
    do {
      if (latest) yield latest;
      await takeTurn(signal);
      try {
        signal?.throwIfAborted();
        thread ??= borrow(job);
        latest = await thread.ask(latest ? 'next' : job);
      } finally {
        endTurn();
      }
    } while (latest.is_iteration);
  } finally {
    unwatch();
    if (thread) giveBack(thread);
  }
  yield latest;
}

/** The result of a job that has no iterations. @param {Job} job @param {AbortSignal | undefined} signal @returns {Promise<Reply>} */
export async function reply(job, signal) {
  return (await replies(job, signal).next()).value;
}
