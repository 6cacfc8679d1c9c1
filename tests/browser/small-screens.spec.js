import { expect, test, textLink } from './fixtures.js';

const SIZES = [[390, 720], [390, 664], [360, 640], [375, 553], [844, 390]];
const FIVE_PLACES = `order: customer_waiting + clerk_free -> being_served
pay: being_served -> clerk_free + 2 coins_in_till
refund: 3 coins_in_till + clerk_free -> clerk_free + complaints
init: customer_waiting = 5, clerk_free = 1
target: complaints >= 3, coins_in_till >= 1`;
const PICTURES = { Tree: '.diagram', Basis: '.grid', Forward: '.diagram', Properties: '.findings' };
const PARTS = 'header, .top-row, .verdict, .controls, .diagram, .key, .matrix-head, .grid, .causes, .basis-now, .findings, .tabs, .why, .turns';

/** The height of the element that is on the screen without scrolling. */
const heightInView = (locator) =>
  locator.evaluate((element) => new Promise((resolve) => new IntersectionObserver(([seen]) => resolve(seen.intersectionRect.height)).observe(element)));

/** The parts of the page that lie over each other. What is scrolled out of sight lies over nothing. */
const overlaps = (page) =>
  page.locator(PARTS).evaluateAll(async (parts) => {
    const seen = await new Promise((resolve) => {
      const observer = new IntersectionObserver(resolve);
      parts.forEach((part) => observer.observe(part));
    });
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    return seen.flatMap((a, at) => seen.slice(at + 1).filter((b) => meet(a.intersectionRect, b.intersectionRect)).map((b) => `${a.target.className} and ${b.target.className}`));
  });

for (const [width, height] of SIZES) {
  test.describe(`at ${width}×${height}`, () => {
    test.use({ viewport: { width, height }, hasTouch: true, reducedMotion: 'reduce' });

    for (const [name, link] of [['five places', textLink(FIVE_PLACES)], ['the ferry', '#example=ferry']]) {
      test(`each picture of ${name} has 200 px, and the rest can be reached`, async ({ open, page }, info) => {
        const app = await open(link);
        for (const [view, selector] of Object.entries(PICTURES)) {
          await app.show(view);
          if (view === 'Properties') await page.locator('.answers li').first().waitFor();
          else await app.press('Run');
          if (view !== 'Properties') await expect(app.status).toContainText('safe');
          await page.locator('.top-row').scrollIntoViewIfNeeded();
          await expect.poll(() => heightInView(page.locator(selector)), view).toBeGreaterThanOrEqual(199.5);
          await page.screenshot({ path: info.outputPath(`${view}.png`) });
          expect(await overlaps(page), view).toEqual([]);
          if (view === 'Properties') await app.press('Bounded');
          await app.why.scrollIntoViewIfNeeded();
          expect(await heightInView(app.why), view).toBeGreaterThan(70);
          expect(await overlaps(page), view).toEqual([]);
          expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
        }
        if (width < height) await app.press('Net');
        await expect.poll(() => heightInView(page.locator('.canvas'))).toBeGreaterThanOrEqual(199.5);
        await page.screenshot({ path: info.outputPath('Net.png') });
      });
    }
  });
}

test.describe('on a phone', () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true });

  test('the feedback and the hints of an exercise come into view', async ({ open, page }) => {
    const app = await open('#example=ferry');
    await app.show('Your turn');
    await app.field('Your answer').fill('west');
    await app.field('Your answer').press('Enter');
    await expect(app.feedback.getByRole('heading')).toBeInViewport({ ratio: 1 });
    await app.press('Hint');
    await expect(page.getByRole('heading', { name: 'Hints' })).toBeInViewport({ ratio: 1 });
  });

  test('a lesson on claims has room for the answer and its remedy', async ({ open }) => {
    const app = await open('#lesson=starvation');
    await expect(app.button('Make a_enter strongly fair')).toBeInViewport({ ratio: 1 });
  });
});
