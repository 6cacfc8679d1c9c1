// What the playground feels like: its download, its start, dragging, a large tree and a large net.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { launchOptions } from '../chrome.js';
import { serve } from '../static-server.js';
import { DIST } from './browser.js';
import { sum } from './process.js';

/** @typedef {import('@playwright/test').Page} Page */

const DRAGGED_NODES = 300;
const DRAG_FRAMES = 240;
const TREE_ELEMENTS = 2000;
const LARGE_STEPS = 5;
const BUSHY_NET = 'a -> t\nb -> t\nc -> t\ninit: a = 30, b = 30, c = 30\ntarget: t >= 30';

/** A ring of places and transitions with chords, on a grid. */
function ringNet() {
  const indices = Array.from({ length: DRAGGED_NODES / 2 }, (_, index) => index);
  const at = (/** @type {number} */ slot) => `${(slot % 20) * 100} ${Math.floor(slot / 20) * 80}`;
  const arcs = indices.map((n) => `t${n}: p${n} -> p${(n + 1) % indices.length} + p${(n + 10) % indices.length}`);
  return [...arcs, ...indices.map((n) => `layout: p${n} ${at(2 * n)}, t${n} ${at(2 * n + 1)}`)].join('\n');
}

/** Moves the pointer once in each frame. @param {Page} page */
async function dragFramesPerSecond(page) {
  const box = await page.locator('[data-node=p75] .body').boundingBox();
  if (!box) throw new Error('the ring net was not drawn');
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.getByRole('button', { name: 'Snap' }).click();
  await page.mouse.move(x, y);
  await page.mouse.down();
  return page.evaluate(
    async ({ x, y, frames }) => {
      const node = document.querySelector('[data-node=p75]');
      const positions = new Set();
      const started = await new Promise(requestAnimationFrame);
      let now = started;
      for (let frame = 0; frame < frames; frame++) {
        const at = { clientX: x + 10 + frame / 2, clientY: y + 40 * Math.sin(frame / 10) };
        node?.dispatchEvent(new PointerEvent('pointermove', { ...at, pointerId: 1, buttons: 1, bubbles: true }));
        now = await new Promise(requestAnimationFrame);
        positions.add(node?.parentElement?.getAttribute('transform'));
      }
      if (positions.size < frames / 2) throw new Error('the node did not follow the pointer');
      return (1000 * frames) / (now - started);
    },
    { x, y, frames: DRAG_FRAMES },
  );
}

/** Starts to time the page's tasks. Returns a function that tells the longest so far. @param {Page} page */
async function watchTasks(page) {
  // Playwright loads its own script into the page on first use, which is a long task too.
  await page.getByRole('button', { name: 'Step', exact: true }).hover({ force: true });
  await page.locator('body').evaluate(() => new Promise((resolve) => setTimeout(resolve, 200)));
  const tasks = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const durations = [];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map((task) => task.duration))).observe({ type: 'longtask' });
    return durations;
  });
  return async () => Math.max(0, ...(await tasks.jsonValue())) || 'under 50';
}

/** @param {Page} page @param {string} net */
async function longestTask(page, net) {
  const longest = await watchTasks(page);
  await page.locator('input[type=file]').setInputFiles(net);
  await page.locator('.canvas-foot', { hasText: 'neighbourhood' }).waitFor();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByRole('status').filter({ hasText: /\((un)?safe\)/ }).waitFor();
  await page.waitForTimeout(3000);
  return longest();
}

/** Steps from the start until the tree is large, and a few times more. @param {Page} page */
async function longestTaskOfTree(page) {
  await page.locator('.tree .chip').waitFor();
  const longest = await watchTasks(page);
  for (let iteration = 1, large = 0; large < LARGE_STEPS; iteration++) {
    await page.getByRole('button', { name: 'Step', exact: true }).click();
    const counter = await page.locator('.counter', { hasText: `Iteration ${iteration} ` }).textContent();
    if (Number(counter?.match(/(\d+) in the basis/)?.[1]) < TREE_ELEMENTS) continue;
    large++;
    await page.locator('.tree:not(.moving)').waitFor();
  }
  return longest();
}

/** @param {string} net a large one, with a target */
export async function measurePage(net) {
  const gzipped = sum(readdirSync(DIST).map((file) => gzipSync(readFileSync(join(DIST, file))).length));
  console.log(`all files, gzipped\t${(gzipped / 1000).toFixed(0)} kB`);
  const [server, browser] = await Promise.all([serve(DIST), chromium.launch(launchOptions)]);
  const open = async (fragment = '') => {
    const page = await (await browser.newContext({ viewport: { width: 1920, height: 1080 } })).newPage();
    await page.goto(server.url + fragment, { waitUntil: 'commit' });
    const shown = await page.waitForFunction(() => document.querySelector('.node') && performance.now());
    return { page, shown: Number(await shown.jsonValue()) };
  };
  try {
    const first = await open();
    console.log(`first net on screen\t${first.shown.toFixed(0)} ms`);
    const longest = await longestTask(first.page, net);
    console.log(`longest main-thread task\t${longest} ms`);
    await first.page.close();
    const tree = await open(`#text=${encodeURIComponent(BUSHY_NET)}`);
    console.log(`longest task while stepping a tree of ${TREE_ELEMENTS} elements\t${await longestTaskOfTree(tree.page)} ms`);
    await tree.page.close();
    const { page } = await open(`#text=${encodeURIComponent(ringNet())}`);
    await page.waitForTimeout(1000);
    console.log(`dragging among ${DRAGGED_NODES} nodes\t${(await dragFramesPerSecond(page)).toFixed(1)} frames a second`);
  } finally {
    await browser.close();
    server.close();
  }
}
