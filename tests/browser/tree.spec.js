import { readFileSync, readdirSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { expect, inProject, test} from './fixtures.js';


const tree = (page) => page.getByRole('group', { name: 'Tree' });
const card = (page, name) => tree(page).getByRole('button', { name });

test('Line by line takes the ferry through each beat, with its line lit', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.toggle('Line by line');
  const algorithm = page.getByRole('list', { name: 'The algorithm' });
  const step = async (line) => {
    await app.press('Step');
    await expect(algorithm.locator('[aria-current=step]')).toHaveText(line);
  };
  await expect(card(page, /^5 east: added/)).toBeVisible();
  await step(/^Find predecessors.*2 predecessors: 1 new, 1 above/);
  await expect(card(page, /^5 east \+ boat_e: above the basis; return leads to 5 east/)).toBeVisible();
  await expect(card(page, /^2 west \+ boat_w \+ 3 east: candidate; cross leads to 5 east/)).toBeVisible();
  await step(/^Prune.*0 pruned, 1 left/);
  await expect(card(page, /above the basis/)).toHaveCount(0);
  await step(/defer.*None has to wait/);
  await expect(app.basis).toHaveCount(1);
  await step(/^Add the rest.*the basis has 2 markings/);
  await expect(app.basis).toHaveCount(2);

  await step(/^Find/);
  await expect(card(page, /^4 west \+ 2 boat_w \+ east: candidate/)).toBeVisible();
  await step(/^Prune.*1 pruned, 1 left/);
  await card(page, /^4 west \+ 2 boat_w \+ east: pruned/).click();
  await expect(app.why).toContainText('starts at 1 and never grows');
  await app.press('Back');
  await expect(card(page, /: pruned/)).toHaveCount(0);

  for (const line of [/^Prune/, /defer/, /^Add/, /^Find/, /^Prune/, /defer/, /^Add/]) await step(line);
  for (const line of [/^Find/, /^Prune/, /defer/]) await step(line);
  await expect(app.status).not.toContainText(/safe/i);
  await step(/^Add the rest.*0 added/);
  await expect(algorithm.locator('.ending')).toHaveText('Nothing added? Safe.');
  await expect(app.status).toContainText(/\bsafe/i);
});

test('the keyboard walks the tree, and what pruning spared grows behind a dead end', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.stepTo(3);
  await app.toggle('What pruning spared');
  await expect(card(page, /^6 west \+ 3 boat_w: spared; cross leads to 4 west \+ 2 boat_w/)).toBeVisible();
  await app.field('Iteration').focus();
  await page.keyboard.press('Tab');
  for (const [key, name] of [['End', /: spared/], ['ArrowUp', /: added/]]) {
    await page.keyboard.press(key);
    await expect(card(page, name)).toBeFocused();
  }
  await page.keyboard.press('ArrowUp');
  await expect(card(page, /: pruned/)).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(app.why).toContainText('starts at 1 and never grows');
  await expect(tree(page).locator('.labels .lit')).toHaveText(['cross', 'cross']);
});

for (const [query, least] of [['', 11], ['?embed', 11], ['?present', 16]]) {
  test(`the tree's text is at least ${least} px and stays on its cards at ${query || 'the usual address'}`, async ({ open, page }) => {
    const app = await open(`${query}#example=peterson`);
    await app.stepTo(1);
    const parts = await tree(page).locator('.lines, .labels span, .headings span').evaluateAll((all) =>
      all.map((part) => ({
        size: parseFloat(getComputedStyle(part).fontSize),
        sticksOut: part.parentElement.matches('.chip') && part.parentElement.scrollWidth > part.parentElement.clientWidth,
      })),
    );
    expect(parts.length).toBeGreaterThan(8);
    expect(parts.filter((part) => part.size < least || part.sticksOut)).toEqual([]);
  });
}

test('the tree is exported as SVG, PNG and TikZ', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.stepTo(2);
  const svg = (await app.exported('Tree as SVG')).toString();
  const texts = await page.evaluate((file) => [...new DOMParser().parseFromString(file, 'image/svg+xml').querySelectorAll('text')].map((text) => text.textContent), svg);
  expect(texts).toEqual(expect.arrayContaining(['5 east', 'cross', 'return', '✕']));
  const png = await app.exported('Tree as PNG');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 3 * svg.match(/width="(\d+)"/)[1]]);
  expect((await app.exported('Tree as TikZ')).toString()).toMatch(/\\begin\{tikzpicture\}.*boat\\_w/s);
});

test('a reload keeps the iteration and the selection, and a link followed anew does not', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.stepTo(2);
  await card(page, /: pruned/).click();
  await page.reload();
  await expect(app.counter).toContainText('Iteration 2');
  await expect(card(page, /: pruned/)).toHaveAttribute('aria-pressed', 'true');
  await page.goto('about:blank');
  await open('#example=ferry');
  await expect(app.basis).toHaveCount(1);
  await expect(app.counter).toContainText('Iteration 0');
});

for (const name of readdirSync(inProject('tests/stored')).filter((file) => file.startsWith('link-v'))) {
  test(`${name} opens at its iteration and selection`, async ({ open, page }) => {
    const link = readFileSync(inProject(`tests/stored/${name}`), 'utf8').trim();
    const meant = JSON.parse(inflateSync(Buffer.from(link.split('.')[1], 'base64url').subarray(3)));
    const app = await open(link);
    // That link's net has no target, and so no tree.
    if (meant.view === 'prefix') return expect(page.getByRole('tab', { name: 'Prefix' })).toHaveAttribute('aria-selected', 'true');
    if (meant.tab) await app.show('Backward');
    await expect(app.field('Iteration')).toHaveValue(`${meant.iteration ?? 0}`);
    await app.show('Tree');
    await expect(tree(page).locator('.chip').first()).toBeAttached();
    await expect(tree(page).getByRole('button', { pressed: true })).toHaveCount(meant.selection ? 1 : 0);
  });
}
