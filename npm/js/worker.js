// Runs in the worker. The first message is the wasm, packed or compiled. Each later one gets one outcome.
import { unpack } from './lzma.js';

/** @typedef {{ id: number, text: string, init?: string, net?: string, parameters: [string, unknown][] }} Source */
/** @typedef {{ command: import('./options.js').Command, source: Source, request: object }} Job */
/** @typedef {{ json: string, warnings: string[], certificate?: string, is_iteration?: boolean }} Reply */
/** @typedef {{ reply: Reply } | { reply?: undefined, failure: import('./error.js').Failure }} Said */
/** @typedef {{ trap: string } | (Said & { holds: number | undefined, bytes: number })} Outcome */

// What wasm-bindgen makes of ../src/lib.rs. `answer` and `trace` free their reading.
/** @typedef {{ advance(): Reply, free(): void }} Trace */
/** @typedef {{ answer(command: string, request: object): Reply, trace(request: object): Trace, free(): void }} Reading */
/** @typedef {{ initSync(options: object): { memory: WebAssembly.Memory }, Reading: new (text: Uint8Array, source: Source) => Reading }} Bindings */

/** What `open` has read, kept for the question that usually follows. @type {{ id: number, reading: Reading } | undefined} */
let held;
/** @type {Trace | undefined} */
let search;

/** @param {MessagePort} port @param {Bindings} bindings */
export function serve(port, bindings) {
  port.onmessage = ({ data: wasm }) => {
    const module = wasm instanceof WebAssembly.Module ? wasm : compile(wasm);
    const { memory } = bindings.initSync({ module });
    port.postMessage({ module });
    port.onmessage = ({ data }) => {
      const said = attempt(() => (data === 'next' ? advance() : start(data, bindings)));
      port.postMessage({ ...said, holds: held?.id, bytes: memory.buffer.byteLength });
    };
  };
}

/** @param {typeof import('./payload.js').wasm} wasm */
function compile({ packed, size }) {
  const characters = atob(packed);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return new WebAssembly.Module(unpack(bytes, size));
}

/** @param {() => Reply} work @returns {Said | { trap: string }} */
function attempt(work) {
  try {
    return { reply: work() };
  } catch (thrown) {
    // The solver's own refusals are plain objects. After anything else its memory cannot be trusted.
    return thrown instanceof Error ? { trap: `${thrown}` } : { failure: /** @type {any} */ (thrown) };
  }
}

/** @param {Job} job @param {Bindings} bindings @returns {Reply} */
function start({ command, source, request }, { Reading }) {
  const kept = held;
  held = undefined;
  if (kept?.id !== source.id) kept?.reading.free();
  const reading = kept?.id === source.id ? kept.reading : new Reading(new TextEncoder().encode(source.text), source);
  if (command === 'open') {
    held = { id: source.id, reading };
    return { json: '{}', warnings: [] };
  }
  if (command !== 'trace') return reading.answer(command, request);
  search = reading.trace(request);
  return advance();
}

/** @returns {Reply} */
function advance() {
  if (!search) throw new Error('no search is under way');
  const reply = search.advance();
  if (!reply.is_iteration) {
    search.free();
    search = undefined;
  }
  return reply;
}
