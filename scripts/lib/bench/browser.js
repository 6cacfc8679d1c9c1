// Runs `auto` in the playground's own worker, without the page around it.
import { readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { launchOptions } from '../chrome.js';
import { serve } from '../static-server.js';

export const DIST = fileURLToPath(new URL('../../../dist', import.meta.url));

/**
 * Runs in the page. It speaks the postcard encoding of `www/src/worker/protocol.rs`, where a
 * test pins the numbers used here.
 * @param {{ module: string, text: string, target: string, timeout: number }} instance
 */
async function checkInWorker({ module, text, target, timeout }) {
  const [DECIDE, DECIDED] = [0, 0];
  const script = `import init from '${module}.js';
    const { memory } = await init({ module_or_path: '${module}_bg.wasm' });
    const post = postMessage.bind(self);
    self.postMessage = (reply) => post({ reply, bytes: memory.buffer.byteLength });`;
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })), { type: 'module' });
  /** @returns {Promise<{ reply: Uint8Array, bytes: number } | undefined>} */
  const next = () =>
    new Promise((resolve) => {
      worker.onmessage = (event) => resolve(event.data);
      setTimeout(resolve, timeout * 1000);
    });
  /** @param {number} n @returns {number[]} */
  const varint = (n) => (n < 128 ? [n] : [(n % 128) + 128, ...varint(Math.floor(n / 128))]);
  const strings = [text, target].map((string) => new TextEncoder().encode(string)).flatMap((bytes) => [new Uint8Array(varint(bytes.length)), bytes]);
  await next();
  const job = new Uint8Array(await new Blob([new Uint8Array([0, DECIDE]), ...strings]).arrayBuffer());

  const started = performance.now();
  worker.postMessage([job, new Uint8Array()]);
  const decided = await next();
  const seconds = (performance.now() - started) / 1000;
  worker.terminate();
  const verdict = (decided?.reply[1] === DECIDED && ['safe', 'unsafe'][decided.reply[2] ?? 2]) || 'unknown';
  return { verdict, seconds, megabytes: (decided?.bytes ?? NaN) / 2 ** 20 };
}

/** @param {number} timeout */
export async function startBrowser(timeout) {
  // The browser first: if it is missing, an open server would keep the process from ending.
  const browser = await chromium.launch(launchOptions);
  const server = await serve(DIST);
  const page = await (await browser.newContext({ serviceWorkers: 'block' })).newPage();
  await page.goto(server.url);
  const module = server.url + readdirSync(DIST).find((file) => file.endsWith('_bg.wasm'))?.replace('_bg.wasm', '');
  return {
    /** @param {{ file: string, target: string }} row */
    check: (row) => page.evaluate(checkInWorker, { module, text: readFileSync(row.file, 'utf8'), target: row.target, timeout }),
    close: () => browser.close().then(server.close),
  };
}
