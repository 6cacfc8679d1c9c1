// One worker, which answers one message at a time.
import { PetricoverError } from './error.js';
import { wasm } from './payload.js';
import { spawn } from './platform.js';

/** @import { Job, Outcome, Reply } from './worker.js' */

/** A wasm's memory never shrinks, so a worker that has grown past this is not kept. */
const MOST_BYTES_KEPT = 128 << 20;

/** Once a worker has unpacked and compiled the wasm, the later ones need not. @type {WebAssembly.Module | undefined} */
let compiled;

export class Thread {
  /** The id of the net that it has read and not used yet. @type {number | undefined} */
  holds;
  /** @type {import('./platform.js').Handle | undefined} */
  #worker;
  /** @type {{ resolve: (outcome: Outcome) => void, reject: (reason: unknown) => void } | undefined} */
  #pending;
  /** @type {{ reason: unknown } | undefined} */
  #stopped;
  #isClean = false;
  #started = this.#start().catch((error) => this.#crash(`could not start: ${error}`));

  /** It is alive, is in the middle of nothing, and holds little memory. */
  get isReusable() {
    return this.#isClean && !this.#stopped;
  }

  /** @param {Job | 'next'} message @returns {Promise<Reply>} */
  async ask(message) {
    if (this.#stopped) throw this.#stopped.reason;
    this.#isClean = false;
    /** @type {Outcome} */
    const outcome = await new Promise((resolve, reject) => {
      this.#pending = { resolve, reject };
      this.#started.then(() => this.#post(message)).catch((error) => this.#crash(`could not be reached: ${error}`));
    });
    this.#worker?.keepProcessAlive(false);
    if ('trap' in outcome) throw this.#crash(`ran out of memory, or met a bug: ${outcome.trap}`);
    this.holds = outcome.holds;
    this.#isClean = !outcome.reply?.is_iteration && outcome.bytes <= MOST_BYTES_KEPT;
    if (!outcome.reply) throw new PetricoverError(outcome.failure);
    return outcome.reply;
  }

  /** Ends the worker. The pending answer, and any later one, rejects with `reason`. @param {unknown} [reason] */
  stop(reason) {
    this.#stopped ??= { reason };
    this.#pending?.reject(reason);
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #start() {
    const worker = await spawn(
      (message) => (message.module ? (compiled = message.module) : this.#pending?.resolve(message)),
      (cause) => this.#crash(`stopped: ${cause}`),
    );
    if (this.#stopped) return worker.terminate();
    this.#worker = worker;
    worker.post(compiled ?? wasm);
  }

  /** @param {Job | 'next'} message */
  #post(message) {
    this.#worker?.keepProcessAlive(true);
    this.#worker?.post(message);
  }

  /** @param {string} what */
  #crash(what) {
    const error = new PetricoverError({ kind: 'crash', message: `the solver's worker ${what}` });
    this.stop(error);
    return error;
  }
}
