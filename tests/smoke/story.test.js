// The main story, on the site in dist/, in the browsers that the other tests leave out.
// scripts/test finds them, and names them in FIREFOX and WEBKIT.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { serve } from '../../scripts/lib/static-server.js';
import { startFirefox } from './firefox.js';
import { until } from './until.js';
import { startWebKit } from './webkit.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const STATUS = '[role=status]';
const WATCH_FOR_FAULTS = `void (window.faults = [], ['error', 'unhandledrejection'].forEach((kind) =>
  addEventListener(kind, (event) => faults.push(String(event.message ?? event.reason)))))`;

async function story(browser, site) {
  const text = (selector) => browser.evaluate(`document.querySelector(${JSON.stringify(selector)}).textContent`);
  const see = (selector, pattern) => until(selector, async () => assert.match(await text(selector), pattern));
  const press = (name) => until(name, () => browser.click(`//button[normalize-space()="${name}"][not(@disabled)]`));

  await browser.open(site);
  await see('main', /east/);
  await browser.evaluate(WATCH_FOR_FAULTS);
  for (const iteration of [1, 2]) {
    await press('Step');
    await see('main', new RegExp(`Iteration ${iteration}`));
  }
  assert.doesNotMatch(await text(STATUS), /safe|unknown/i);
  await press('Table');
  await press('4 west + 2 boat_w + east');
  await see('[aria-label=Explanation]', /boat_w \+ boat_e starts at 1/);
  await press('Run');
  await see(STATUS, /\bsafe\b/i);

  await browser.evaluate(`void (location.hash = '#example=smelter')`);
  await see('main', /metal/);
  await press('Run');
  await see(STATUS, /\bunsafe\b/i);
  await see('svg[data-plot=plane]:not([aria-busy])', /6 ore \+ 2 metal: pruned/);
  assert.deepEqual(await browser.evaluate('faults'), []);
}

for (const [name, start, program] of [
  ['Firefox', startFirefox, process.env.FIREFOX],
  ['WebKit', startWebKit, process.env.WEBKIT],
]) {
  const skip = !program && !process.env.CI && `skipped: needs ${name}`;
  test(`${name} steps through the ferry, explains a pruning, and decides two nets, on the site and from one file`, { skip }, async (context) => {
    assert.ok(program, `${name} is missing, and CI must have it`);
    const server = await serve(inProject('dist'), { base: '/some/path/' });
    context.after(() => server.close());
    const browser = await start(program);
    context.after(() => browser.close());
    await story(browser, server.url);
    const folder = mkdtempSync(join(tmpdir(), 'petricover-'));
    context.after(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'petricover.html');
    execFileSync(process.execPath, [inProject('scripts/lib/single-file.js'), inProject('dist'), file]);
    await story(browser, pathToFileURL(file).href);
  });
}
