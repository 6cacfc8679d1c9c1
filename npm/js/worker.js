// Runs in the worker. The first message is the wasm, packed or compiled. Each later one gets one outcome.

/** @typedef {{ id: number, text: string, init?: string, net?: string, parameters: [string, unknown][] }} Source */
/** @typedef {{ command: import('./options.js').Command, source: Source, request: object }} Job */
/** @typedef {{ json: string, warnings: string[], certificate?: string, chart?: string, picture?: string, is_iteration?: boolean }} Reply */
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
    const started = instantiate(wasm, port, bindings).catch(die);
    port.onmessage = async ({ data }) => {
      const memory = await started;
      const said = attempt(() => (data === 'next' ? advance() : start(data, bindings)));
      port.postMessage({ ...said, holds: held?.id, bytes: memory.buffer.byteLength });
    };
  };
}

/**
 * Sends the compiled module back, for the workers that come later.
 * @param {WebAssembly.Module | string} wasm @param {MessagePort} port @param {Bindings} bindings
 */
async function instantiate(wasm, port, bindings) {
  const module = typeof wasm === 'string' ? new WebAssembly.Module(await unpack(wasm)) : wasm;
  const { memory } = bindings.initSync({ module });
  port.postMessage({ module });
  return memory;
}

/** @param {string} base64 */
function unpack(base64) {
  const characters = atob(base64);
  // `Uint8Array.from` with a function takes over ten times as long.
  const gzipped = new Uint8Array(characters.length);
  for (let at = 0; at < gzipped.length; at++) gzipped[at] = characters.charCodeAt(at);
  return new Response(new Blob([gzipped]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

/** A browser tells a worker's owner of an error that is thrown, but not of a rejection. @param {unknown} error @returns {Promise<never>} */
function die(error) {
  return new Promise(() => {
    setTimeout(() => {
      throw error;
    });
  });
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
