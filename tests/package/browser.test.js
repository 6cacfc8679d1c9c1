// The package in Chromium: imported as it is, and bundled.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { buildSync } from 'esbuild';
import { launchOptions } from '../../scripts/lib/chrome.js';
import { serve } from '../../scripts/lib/static-server.js';
import { ENDLESS, example, folder, write } from './installed.js';

const [server, browser] = await Promise.all([serve(folder), chromium.launch(launchOptions)]);
after(() => browser.close().then(server.close));

const MODULE = '/node_modules/petricover/index.js';
const { code, printed } = example('docs/package.md');

/** The lines that a page logs until its script has ended. */
async function logged(url) {
  const [page, lines] = [await browser.newPage(), []];
  await new Promise((resolve, reject) => {
    page.on('console', (line) => (line.type() === 'log' ? lines.push(line.text()) : line.type() === 'debug' ? resolve() : reject(new Error(line.text()))));
    page.on('pageerror', reject).goto(url).catch(reject);
  });
  return lines;
}

const page = (name, body) => write(name, `<!doctype html><link rel="icon" href="data:,">${body}`);
const script = write('example.js', `${code}\nconsole.debug('the end');`);

test('the example runs with no bundler', async () => {
  page('plain.html', `<script type="importmap">{"imports":{"petricover":"${MODULE}"}}</script><script type="module" src="example.js"></script>`);
  assert.deepEqual(await logged(`${server.url}plain.html`), printed);
});

test('the example runs as one bundle, served or opened from a file', async () => {
  const { outputFiles, warnings } = buildSync({ entryPoints: [script], bundle: true, minify: true, format: 'esm', write: false });
  assert.deepEqual([outputFiles.length, warnings], [1, []]);
  page('bundled.html', `<script type="module">${outputFiles[0].text}</script>`);
  assert.deepEqual(await logged(`${server.url}bundled.html`), printed);
  assert.deepEqual(await logged(pathToFileURL(join(folder, 'bundled.html')).href), printed);
});

async function underPolicy(policy) {
  page('guarded.html', `<meta http-equiv="Content-Security-Policy" content="${policy}">`);
  const tab = await browser.newPage();
  await tab.goto(`${server.url}guarded.html`);
  return tab;
}

test('under the policy that the docs ask for, a long call leaves the page free and can be aborted', async () => {
  const tab = await underPolicy("default-src 'self' 'wasm-unsafe-eval'; worker-src blob:");
  const seen = await tab.evaluate(async ([module, text]) => {
    const [net, controller] = [await (await import(module)).open(text), new AbortController()];
    const long = net.check({ algorithm: 'backward', signal: controller.signal }).catch((reason) => reason);
    const during = await net.bound('a');
    controller.abort('enough');
    return [during.bound, await long, (await net.check({ target: '2 a' })).verdict];
  }, [MODULE, ENDLESS]);
  assert.deepEqual(seen, [1, 'enough', 'safe']);
});

test('a policy that forbids the worker or the wasm gives a rejection', async () => {
  for (const policy of ["default-src 'self' 'wasm-unsafe-eval'", "default-src 'self'; worker-src blob:"]) {
    const tab = await underPolicy(policy);
    assert.equal(await tab.evaluate(async (module) => (await import(module)).open('a -> b').catch((error) => error.kind), MODULE), 'crash');
  }
});
