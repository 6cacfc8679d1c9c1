import { expect, test, textLink } from './fixtures.js';

async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

const label = (app, name) => app.node(name).locator('..').locator('.name');
const leastSize = (page) =>
  page.locator('svg.net :is(.name, .weight)').evaluateAll((texts) =>
    Math.min(...texts.map((text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a)));

test('an arc is bent and a name is moved, both last through a reload, and both are reset', async ({ open, page }) => {
  const app = await open(textLink('t: a -> b\nlayout: a 0 0, t 200 0, b 200 160'));
  const shaft = page.locator('.arc .shaft').first();
  const [x, y] = await centre(shaft);
  await drag(page, [x, y], [x, y + 60]);
  await expect(app.editor).toContainText(/a -> t via -?\d+ [3-6]\d/);
  const name = await centre(label(app, 'b'));
  await drag(page, name, [name[0] - 70, name[1] - 30]);
  await expect(app.editor).toContainText(/b 200 160 label -\d+/);
  expect((await centre(label(app, 'b')))[0]).toBeCloseTo(name[0] - 70, -1);
  expect((await app.exported('PNML')).toString()).toMatch(/<offset x="-\d+"[^]*<arc [^>]*><graphics>/);

  const curve = await shaft.getAttribute('d');
  await expect(page).toHaveURL(/#net=/);
  await page.reload();
  await expect(shaft).toHaveAttribute('d', curve);

  await drag(page, await centre(label(app, 'b')), await centre(app.node('b')));
  await expect(app.editor).not.toContainText('label');
  const box = await shaft.boundingBox();
  await page.mouse.click(box.x + box.width / 2, box.y + box.height - 2, { button: 'right' });
  await page.getByRole('menuitem', { name: 'Straighten' }).click();
  await expect(app.editor).not.toContainText('via');
});

test('names keep their least size, crowded ones show on hover, and an export has them all', async ({ open, page }) => {
  const long = 'a_name_that_is_far_too_long_for_the_canvas';
  const ring = Array.from({ length: 30 }, (_, n) => `place${n} -> place${(n + 1) % 30}`);
  const app = await open(textLink([`${long} -> place0`, ...ring].join('\n')));
  await expect(page.locator('.node')).toHaveCount(62);
  for (let clicks = 0; clicks < 3; clicks++) await app.press('Zoom out');
  expect(await leastSize(page)).toBeGreaterThan(10.95);
  const crowded = page.locator('.node:has(.crowded)').first();
  await expect(crowded.locator('.name')).toBeHidden();
  await crowded.locator('.body').hover();
  await expect(crowded.locator('.name')).toBeVisible();
  const picture = (await app.exported('Net as SVG')).toString();
  expect(picture).toContain(`>${long}<`);
  expect(picture).not.toContain('…');
  await app.press('Present');
  await expect.poll(() => leastSize(page)).toBeGreaterThan(15.95);
});
