import { readdirSync } from 'node:fs';
import { expect, inProject, test, textLink } from './fixtures.js';
import { unreadable } from './readability.js';

const GALLERY = readdirSync(inProject('www/gallery')).map((file) => file.replace('.petri', ''));
const CONTROLS = 'button, a[href], input, select, summary, [contenteditable]';

/** What of the picture sticks out of its pane, its number of markings, and their smallest type. */
const measure = (page) =>
  page.locator('.diagram').evaluate((pane) => {
    const frame = pane.getBoundingClientRect();
    const isOut = (box) => box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
    const parts = [...pane.querySelectorAll('[data-card]:not(.banded), .labels span, .headings span, path[d^=M]')];
    const cards = [...pane.querySelectorAll('[data-card]:not(.banded)')];
    const size = (card) => (card.querySelector('.lines') && card.scrollWidth <= card.clientWidth ? parseFloat(getComputedStyle(card).fontSize) : 0);
    return { parts: parts.length, out: parts.filter((part) => isOut(part.getBoundingClientRect())).length, cards: cards.length, size: Math.min(...cards.map(size)) };
  });

async function run(app) {
  await app.press('Run');
  await expect(app.status).toContainText('safe');
  await expect(app.button('Step')).toHaveClass('spent');
}

for (const [query, viewport, most, least] of [['', { width: 1366, height: 768 }, 12, 11], ['?present', { width: 1280, height: 720 }, 8, 16]]) {
  test.describe(query || 'at a desk', () => {
    test.use({ viewport, reducedMotion: 'reduce' });

    test(`each gallery picture is whole in its pane, and readable with up to ${most} markings`, async ({ open, page }) => {
      test.slow();
      for (const name of GALLERY) {
        const app = await open(`${query}#example=${name}`);
        for (const tab of ['Tree', 'Forward']) {
          await app.show(tab);
          await page.locator('.diagram').waitFor();
          await run(app);
          await expect(async () => {
            const { parts, out, cards, size } = await measure(page);
            expect([parts > 1, out, cards > most || size >= least], `${name}, ${tab}`).toEqual([true, 0, true]);
          }).toPass({ timeout: 5000 });
        }
      }
    });
  });
}

test('in a presentation no text is under 16 px or cut off', async ({ open, page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: 'reduce' });
  for (const name of GALLERY) {
    const app = await open(`?present#example=${name}`);
    const check = (what) => expect.poll(() => unreadable(page), { message: `${name}, ${what}`, timeout: 5000 }).toEqual([]);
    await check('at first');
    await run(app);
    for (const view of ['Basis', 'Table', 'Plane', 'Growth', 'Tree', 'Forward', 'Properties']) {
      await app.show(view);
      if (view === 'Forward') await run(app);
      if (view === 'Properties') await page.locator('.answers li').first().waitFor();
      if (view === 'Properties') await page.keyboard.press('PageDown');
      await check(view);
    }
  }
});

test('a first visit has at most 30 controls, and Step is near for the keyboard', async ({ open, page }) => {
  const app = await open();
  await expect(app.basis).toHaveCount(1);
  const count = await page.locator(CONTROLS).evaluateAll((all) => all.filter((it) => it.checkVisibility() && !it.closest('svg, .diagram, .why p')).length);
  expect(count).toBeLessThanOrEqual(30);
  for (let tabs = 0; !(await app.button('Step').evaluate((step) => step === document.activeElement)); tabs++) {
    expect(tabs).toBeLessThan(14);
    await page.keyboard.press('Tab');
  }
});

test('a picture pans, zooms, turns and fits again, and no step turns it', async ({ open, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const app = await open('#example=buffer');
  const [diagram, card] = [page.locator('.diagram'), page.locator('[data-card="0"]')];
  for (let step = 1; step <= 6; step++) {
    await app.press('Step');
    await expect(app.counter).toContainText(`Iteration ${step}`);
    await expect(diagram).toHaveClass(/down/);
  }
  await app.press('Draw it across');
  await expect(diagram).toHaveClass(/across/);
  await app.press('Draw it downward');
  const fitted = await card.boundingBox();
  await card.hover();
  await page.mouse.down();
  await page.mouse.move(fitted.x + fitted.width / 2 + 60, fitted.y + 80, { steps: 4 });
  await page.mouse.up();
  expect((await card.boundingBox()).x).toBeGreaterThan(fitted.x + 50);
  await expect(card).toHaveAttribute('aria-pressed', 'false');
  await app.press('Zoom the picture in');
  await expect.poll(async () => (await card.boundingBox()).width).toBeGreaterThan(1.3 * fitted.width);
  await app.press('Fit');
  await expect.poll(() => card.boundingBox()).toEqual(fitted);
});

test('a large search is bands, from which a click reads the markings', async ({ open, page }) => {
  const app = await open(textLink('a -> t\nb -> t\nc -> t\ninit: a = 30, b = 30, c = 3\ntarget: t >= 30'));
  await run(app);
  await expect(page.locator('.stratum')).toHaveCount(Number(await app.field('Iteration').inputValue()) + 1);
  await page.locator('.stratum .pruned').last().click();
  await page.locator('.chip.pruned').last().focus();
  await page.keyboard.press('Enter');
  await expect(app.why).toContainText('c starts at 3 and never grows');
  await page.getByRole('button', { name: /^Show all \d+ markings/ }).click();
  await page.getByRole('list', { name: 'Reasons for pruning' }).getByRole('button').click();
  await expect(page.locator('.matrix-head')).toContainText(/\d+ markings pruned for this reason/);
  await page.getByLabel('With tokens in').selectOption('b');
  await page.locator('.row').first().click();
  await expect(app.why).toContainText(/Why pruned.*b.*4 c/);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test('the reason for a pruning is three taps away, beside its marking, and targets are large', async ({ open, page }) => {
    const app = await open();
    for (const name of ['Step', 'Step', 'Why pruned?']) await app.button(name).tap();
    await expect(page.locator('.proof')).toBeInViewport({ ratio: 1 });
    await expect(page.locator('[data-card][aria-pressed=true]')).toBeInViewport({ ratio: 1 });
    const small = () => page.locator(CONTROLS).evaluateAll((all) =>
      all.filter((it) => it.checkVisibility() && !it.closest('.diagram') && Math.min(it.offsetWidth, it.offsetHeight) < 40).map((it) => it.outerHTML));
    expect(await small()).toEqual([]);
    await app.button('Net').tap();
    await expect(page.locator('.node.weights').first()).toBeInViewport();
    expect(await small()).toEqual([]);
    await app.why.getByText('fractions').tap();
    await expect(page.getByRole('tooltip')).toBeInViewport({ ratio: 1 });
    await expect(page.getByRole('tooltip')).toContainText('may fire in part');
  });
});
