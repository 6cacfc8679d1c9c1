// Starts a worker on the script in the payload, in Node or in a browser.
import { script } from './payload.js';

/** @typedef {{ post: (message: unknown) => void, keepProcessAlive: (does: boolean) => void, terminate: () => void }} Handle */
/** @typedef {(onMessage: (message: any) => void, onDeath: (cause: string) => void) => Promise<Handle>} Spawn */

/** @type {string | undefined} */
let scriptUrl;

/** @type {Spawn} */
async function spawnInNode(onMessage, onDeath) {
  // The name is in a variable so that a bundler for browsers does not look for the module.
  const threads = 'node:worker_threads';
  /** @type {typeof import('node:worker_threads')} */
  const { Worker } = await import(/* webpackIgnore: true */ /* @vite-ignore */ threads);
  const code = `import { parentPort } from '${threads}';${script};solver.serve(parentPort)`;
  // The caller's flags, such as --input-type or a loader, are not meant for this script.
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(code)}`), { execArgv: [] });
  worker.on('message', onMessage);
  worker.on('error', (error) => onDeath(error.message));
  worker.on('exit', (status) => onDeath(`it exited with status ${status}`));
  return {
    post: (message) => worker.postMessage(message),
    keepProcessAlive: (does) => (does ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

/** @type {Spawn} */
async function spawnInBrowser(onMessage, onDeath) {
  scriptUrl ??= URL.createObjectURL(new Blob([script, ';solver.serve(self)'], { type: 'text/javascript' }));
  // Not a module worker, which Chromium refuses to a page that was opened from a file.
  const worker = new Worker(scriptUrl);
  worker.onmessage = (event) => onMessage(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ?? 'its script did not load; a Content-Security-Policy must allow worker-src blob:');
  };
  return { post: (message) => worker.postMessage(message), keepProcessAlive: () => {}, terminate: () => worker.terminate() };
}

/** @type {Spawn} */
export const spawn = (...handlers) => (globalThis.process?.versions?.node ? spawnInNode : spawnInBrowser)(...handlers);
