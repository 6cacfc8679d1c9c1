import { readFileSync } from 'node:fs';
import { expect, sharedFile, test, textLink } from './fixtures.js';

test.use({ viewport: { width: 1366, height: 768 } });

const steps = (page) => page.locator('.run-picture').getByRole('button');

/** The names that are hidden, too small, or lie on another. */
const illegible = (page) =>
  page.locator('svg.net :is(.name, .lane-name), .run-picture text').evaluateAll((texts) => {
    const boxes = texts.map((text) => text.getBoundingClientRect());
    // A box is taller than its letters.
    const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 4 && b.top < a.bottom - 4;
    const isBad = (text, at) =>
      !text.checkVisibility({ visibilityProperty: true }) ||
      parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a < 10.95 ||
      boxes.some((box, other) => other !== at && meet(box, boxes[at]));
    return texts.filter(isBad).map((text) => text.textContent);
  });

for (const name of ['peterson-swapped', 'two-phase-commit']) {
  test(`${name} has a lane for each process, legible names and a whole chart`, async ({ open, page }) => {
    const app = await open();
    await app.paste(readFileSync(sharedFile(`protocols/${name}.petri`), 'utf8'));
    await expect(page.locator('svg.net .ground:not(.variable)')).toHaveCount(name === 'two-phase-commit' ? 3 : 2);
    await app.press('Run');
    await expect(steps(page).first()).toBeVisible();
    await expect.poll(() => illegible(page)).toEqual([]);
    const overflow = await page.locator('.run-scroll').evaluate((it) => [it.scrollWidth - it.clientWidth, it.scrollHeight - it.clientHeight]);
    expect(overflow).toEqual([0, 0]);
  });
}

test('a chart puts a step on the net, follows the keys, has a table, and is exported', async ({ open, page }) => {
  const app = await open('#example=hasty-peterson&view=chart');
  await steps(page).nth(4).click();
  await page.keyboard.press('ArrowRight');
  await expect(steps(page).last()).toHaveAttribute('aria-pressed', 'true');
  await expect(app.node('a_in')).toHaveAccessibleName(/tokens: 1/);
  await app.press('Markings');
  await app.press('start');
  await expect(app.node('a_idle')).toHaveAccessibleName(/tokens: 1/);
  expect(`${await app.exported('Chart as SVG')}`).toContain('>Ann<');
  expect(`${await app.exported('Chart as TikZ')}`).toContain('(step6)');
  expect(`${(await app.exported('Chart as PNG')).subarray(1, 4)}`).toBe('PNG');
  await app.press('Close the chart');
  await app.press('Run');
  await expect(page.locator('[data-card].on-run')).toHaveCount(7);
});

test('a transition fires with no change of tool, and of a long game only what is near is drawn', async ({ open, page }) => {
  const app = await open(textLink(`${[1, 2, 3, 4, 5, 6].map((n) => `t${n}: a -> a + b${n}`).join('\n')}\ninit: a`));
  await page.locator('.trigger').first().click();
  await expect(app.node('b1')).toHaveAccessibleName(/tokens: 1/);
  await app.press('Chart');
  for (let runs = 0; runs < 15; runs++) await app.press('Random run');
  await expect(page.locator('.run-head')).toContainText('in 301 steps');
  await expect.poll(() => page.locator('.run-scroll').evaluate((it) => it.scrollTop)).toBeGreaterThan(2000);
  expect(await steps(page).count()).toBeLessThan(60);
});
