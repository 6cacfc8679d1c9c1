import { cpSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from '../../scripts/lib/static-server.js';
import { expect, inProject, test } from './fixtures.js';

const workerOf = (page) => page.locator('meta[name=worker]').getAttribute('content');
const isCached = (page, worker) => page.evaluate(async (name) => {
  const registration = await navigator.serviceWorker.ready;
  return !registration.installing && !registration.waiting && Boolean(navigator.serviceWorker.controller && (await caches.match(name)));
}, worker);

async function expectVerdict(app) {
  await app.press('Run');
  await expect(app.status).toHaveText(/\(safe\)/);
}

/** Renames every file that has a hash, as a new release would, and so removes the old ones. */
function release(folder) {
  const renamed = (text) => text.replace(/-([0-9a-f]{12,16})(?=[._])/g, '-new$1');
  for (const file of readdirSync(folder)) {
    const path = join(folder, file);
    if (/\.(js|html)$/.test(file)) writeFileSync(path, renamed(readFileSync(path, 'utf8')).replace(/"\.\/(.*?)-new(\w+_bg\.js)"/g, '"./$1-$2"'));
    renameSync(path, join(folder, renamed(file)));
  }
}

test('the page works offline, and a new release replaces it whole', async ({ open, context, page }, info) => {
  const folder = info.outputPath('site');
  cpSync(inProject('dist'), folder, { recursive: true });
  const server = await serve(folder);
  const old = await open(server.url);
  const oldWorker = await workerOf(page);
  await expect.poll(() => isCached(page, oldWorker)).toBe(true);

  release(folder);
  const fresh = await open(server.url, await context.newPage());
  const newWorker = await workerOf(fresh.page);
  expect(newWorker).not.toBe(oldWorker);
  await expect.poll(() => isCached(fresh.page, newWorker)).toBe(true);

  server.close();
  await fresh.page.reload();
  expect(await workerOf(fresh.page)).toBe(newWorker);
  await expectVerdict(fresh);
  // The tab that stayed open starts another worker, and gets its own release's.
  await old.show('Growth');
  await expectVerdict(old);
  await expect(page.locator('.plot-caption')).toContainText('Pruning saved');
  expect(page.workers().every((worker) => worker.url().endsWith(oldWorker))).toBe(true);
});

test('a failed install leaves no cache, and displaces no good one', async ({ open, page }, info) => {
  const folder = info.outputPath('site');
  cpSync(inProject('dist'), folder, { recursive: true });
  const server = await serve(folder);
  await open(server.url);
  const first = await workerOf(page);
  await expect.poll(() => isCached(page, first)).toBe(true);
  const [good] = await page.evaluate(() => caches.keys());

  const originals = ['index.html', 'service-worker.js'].map((file) => [file, readFileSync(join(folder, file), 'utf8')]);
  /** Serves a release called `name` that lists `extra` files too, and tells how its install ends. */
  const install = (name, extra) => {
    cpSync(join(inProject('dist'), first), join(folder, name));
    for (const [file, text] of originals) {
      writeFileSync(join(folder, file), text.replaceAll(first, name).replace('"files":[', `"files":[${extra}`));
    }
    return page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      while (!['activated', 'redundant'].includes(installing.state)) {
        await new Promise((resolve) => installing.addEventListener('statechange', resolve, { once: true }));
      }
      return [installing.state, await caches.keys()];
    });
  };

  expect(await install('worker-broken.js', '"missing.js",')).toEqual(['redundant', [good]]);
  expect(await install(first, '"missing.js",')).toEqual(['redundant', [good]]);
  // What an install leaves when the browser is closed in the middle of it.
  await page.evaluate((name) => caches.open(name), good.replace(first, 'worker-cut-short.js'));
  expect(await install('worker-next.js', '')).toEqual(['activated', [good, good.replace(first, 'worker-next.js')]]);
  expect(await isCached(page, first)).toBe(true);
  server.close();
});
