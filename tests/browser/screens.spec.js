import { expect, test } from './fixtures.js';

const XML = '<pnml><net id="n"><page id="g"><place id="p"/><transition id="t"/><arc id="a" source="p" target="t"/></page></net></pnml>';
const netBox = (page) => page.getByRole('region', { name: 'Net', exact: true }).boundingBox();

test('a divider follows the pointer and the keys, and a double click puts it back', async ({ open, page }) => {
  const app = await open();
  const { width } = await netBox(page);
  await page.mouse.move(width, 300);
  await page.mouse.down();
  await page.mouse.move(800, 300, { steps: 3 });
  await page.mouse.up();
  expect(Math.abs((await netBox(page)).width - 800)).toBeLessThan(4);
  await page.mouse.dblclick(800, 300);
  expect((await netBox(page)).width).toBe(width);
  await page.getByRole('separator', { name: 'Width of the net' }).focus();
  await page.keyboard.press('ArrowRight');
  expect((await netBox(page)).width).toBeGreaterThan(width + 15);
  await expect(app.counter).toContainText('Iteration 0');
});

test('any pane folds away', async ({ open, page }) => {
  const app = await open();
  for (const name of ['net', 'text', 'explanation', 'search']) {
    const pane = page.locator(`[data-pane=${name}] > section`);
    await app.toggle(name);
    await expect(pane).toBeHidden();
    await app.press(`Show the ${name}`);
    expect((await pane.boundingBox()).width).toBeLessThan(800);
  }
});

test('an imported file opens with its picture large, its XML folded and its Target at hand', async ({ open, page }) => {
  const app = await open();
  const usual = await netBox(page);
  await page.locator('input[type=file]').setInputFiles({ name: 'n.pnml', mimeType: 'text/xml', buffer: Buffer.from(XML) });
  await expect(app.field('Target')).toBeVisible();
  await expect(app.editor).toHaveCount(0);
  const large = await netBox(page);
  expect(large.height).toBeGreaterThan(1.25 * usual.height);
  await app.press('Show the text');
  await expect(app.editor).toContainText('<pnml>');
});

test('in a presentation the clicker drives Replay, and Esc leaves last', async ({ open, page }) => {
  const app = await open('?present#example=smelter');
  await app.press('Run');
  await app.press('Replay');
  await page.keyboard.press('PageDown');
  await expect(app.node('ore')).toHaveAccessibleName('Place ore, tokens: 6');
  await expect(app.why).toBeVisible();
  await page.keyboard.press('PageUp');
  await expect(app.node('ore')).toHaveAccessibleName('Place ore, tokens: 7');
  await page.keyboard.press('Escape');
  await page.locator('.point', { hasText: '6 ore + 2 metal' }).click();
  await expect(app.why).toContainText('Why pruned');
  await page.keyboard.press('Escape');
  await expect(app.why).not.toContainText('Why pruned');
  await expect(app.editor).toHaveCount(0);
  await page.keyboard.press('Escape');
  await expect(app.editor).toBeVisible();
});

test('an 800×500 embed shows a whole reason, and leaves the wheel to its host', async ({ open, page, site }) => {
  await open();
  await page.setContent(`<iframe src="${site}?embed#example=ferry" width="800" height="500"></iframe><div style="height: 3000px"></div>`);
  const frame = page.frameLocator('iframe');
  for (const name of ['Step', 'Step', 'Why pruned?']) await frame.getByRole('button', { name, exact: true }).click();
  await expect(frame.locator('.proof')).toBeInViewport({ ratio: 1 });
  const net = frame.locator('svg.net');
  await net.hover();
  const before = await net.getAttribute('viewBox');
  await page.mouse.wheel(0, 120);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
  await expect(net).toHaveAttribute('viewBox', before);
});

