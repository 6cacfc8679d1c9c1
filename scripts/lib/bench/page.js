// What the playground feels like: its download, its start, dragging, large pictures and a large net.
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { launchOptions } from '../chrome.js';
import { serve } from '../static-server.js';
import { DIST } from './browser.js';
import { markingSeconds, slowestSliderMove } from './classroom.js';
import { sum } from './process.js';

/** @typedef {import('@playwright/test').Page} Page */

const DRAGGED_NODES = 300;
const DRAG_FRAMES = 240;
const PAN_FRAMES = 180;
const SEARCH_PATIENCE_MS = 180_000;
/** Its graph is listed up to 5,000 nodes. */
const WIDE_GRAPH = 'a -> b\nb -> c\nc -> d\ninit: a = 40';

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

/** Drags the picture, with one move in each frame. @param {Page} page */
async function panFramesPerSecond(page) {
  const box = await page.locator('.diagram').boundingBox();
  if (!box) throw new Error('there is no picture');
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const rate = await page.evaluate(
    async ({ x, y, frames }) => {
      const [area, board, positions] = [document.querySelector('.diagram'), document.querySelector('.board'), new Set()];
      const started = await new Promise(requestAnimationFrame);
      let now = started;
      for (let frame = 0; frame < frames; frame++) {
        const at = { clientX: x + 300 * Math.sin(frame / 30), clientY: y + 200 * Math.sin(frame / 20) };
        area?.dispatchEvent(new PointerEvent('pointermove', { ...at, pointerId: 1, buttons: 1, bubbles: true }));
        now = await new Promise(requestAnimationFrame);
        positions.add(board?.getAttribute('style'));
      }
      if (positions.size < frames / 2) throw new Error('the picture did not follow the pointer');
      return (1000 * frames) / (now - started);
    },
    { x, y, frames: PAN_FRAMES },
  );
  await page.mouse.up();
  return rate.toFixed(1);
}

/** Pans the whole picture and then its cards, and selects one. @param {Page} page */
async function panPicture(page) {
  const markings = sum((await page.locator('.key li').allTextContents()).map((entry) => Number(entry.match(/\d+/) ?? 0)));
  const whole = await panFramesPerSecond(page);
  await page.getByRole('button', { name: 'Fit', exact: true }).click();
  await page.locator('.stratum').last().click();
  await page.locator('.board .chip').first().waitFor();
  const near = await panFramesPerSecond(page);
  await page.locator('.board .chip[aria-pressed]').last().dispatchEvent('click');
  return `${markings} markings, panning ${whole} frames a second in bands, ${near} among cards`;
}

/** Runs to the end, pans the picture if there is one, and opens each view. @param {Page} page */
async function explore(page) {
  const longest = await watchTasks(page);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.locator('.stratum').or(page.getByRole('status').filter({ hasText: 'safe' })).first().waitFor();
  await page.getByRole('button', { name: 'Run', exact: true }).waitFor({ timeout: SEARCH_PATIENCE_MS });
  // The chart of a run that was found takes the picture's place.
  await page.getByRole('tab', { name: 'Tree', exact: true }).click();
  const handedOver = page.getByRole('button', { name: 'Show the sharing tree' });
  await page.locator('.stratum').or(handedOver).first().waitFor();
  const picture = (await handedOver.isVisible()) ? 'on a sharing tree' : await panPicture(page);
  for (const name of ['Basis', 'Table', 'Plane', 'Growth', 'Tree']) {
    await page.waitForTimeout(1000);
    await page.getByRole('tab', { name, exact: true }).click();
  }
  await page.waitForTimeout(2000);
  return `longest task ${await longest()} ms\t${picture}`;
}

/** @param {string} net a large one, with a target @param {string[]} searches nets whose search is large */
export async function measurePage(net, searches) {
  const gzipped = sum(readdirSync(DIST).map((file) => gzipSync(readFileSync(join(DIST, file))).length));
  console.log(`all files, gzipped\t${(gzipped / 1000).toFixed(0)} kB`);
  // The browser first: if it is missing, an open server would keep the process from ending.
  const browser = await chromium.launch(launchOptions);
  const server = await serve(DIST);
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
    for (const file of searches) {
      const { page } = await open();
      await page.locator('input[type=file]').setInputFiles(file);
      await page.getByRole('button', { name: 'Show the text' }).waitFor();
      await page.waitForTimeout(2000);
      console.log(`${basename(file)}\t${await explore(page)}`);
      await page.close();
    }
    const graph = await open(`#text=${encodeURIComponent(WIDE_GRAPH)}`);
    await graph.page.getByRole('tab', { name: 'Forward' }).click();
    // Run would give its count in place of the picture.
    await graph.page.locator('.timeline input:enabled').press('End');
    await graph.page.locator('.stratum').first().waitFor();
    console.log(`a large graph\t${await panPicture(graph.page)}`);
    await graph.page.close();
    console.log(`slowest move of a slider, 5 to 12 philosophers\t${(await slowestSliderMove(open)).toFixed(0)} ms`);
    console.log(`marking 100 hand-ins of ten tasks\t${(await markingSeconds(open)).toFixed(1)} s`);
    const { page } = await open(`#text=${encodeURIComponent(ringNet())}`);
    await page.waitForTimeout(1000);
    console.log(`dragging among ${DRAGGED_NODES} nodes\t${(await dragFramesPerSecond(page)).toFixed(1)} frames a second`);
  } finally {
    await browser.close();
    server.close();
  }
}
