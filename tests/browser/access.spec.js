import axe from 'axe-core';
import { expect, test, textLink } from './fixtures.js';

async function expectAccessible(page) {
  await page.waitForTimeout(400);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const grave = violations.filter((violation) => ['serious', 'critical'].includes(violation.impact));
  expect(grave.flatMap((violation) => violation.nodes.map((node) => `${violation.id}: ${node.html} ${node.failureSummary}`))).toEqual([]);
}

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ open, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    const app = await open('#example=sweets');
    await app.press('Run');
    await app.inMenu('Settings', () => expectAccessible(page));
    await app.press('Why pruned?');
    await app.node('coin').locator('.body').click();
    for (const view of ['Tree', 'Basis', 'Plane', 'Growth', 'Properties', 'Structure', 'Ask']) {
      await app.show(view);
      if (view === 'Ask') await app.field('Marking').fill('99 sweet');
      await expectAccessible(page);
    }
    for (const dialog of ['Examples', 'My nets', 'Export', 'Share', 'Help']) {
      await app.press(dialog);
      await expectAccessible(page);
      await app.press('Close');
    }
    for (const fragment of ['#example=mutex', textLink('a -> b\nb c'), '#v2.x']) {
      await open(fragment);
      await app.press('Fire');
      await expectAccessible(page);
    }
  });
}

test('the theme can be switched, and is remembered', async ({ open, page }) => {
  const app = await open();
  await app.press('Light or dark');
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(22, 25, 31)');
});

test('a presentation has no chrome and follows a clicker; an embedded page links back', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.press('Present');
  await expect(app.editor).toHaveCount(0);
  await expect(app.counter).toContainText('1 in the basis');
  for (const key of ['PageDown', 'ArrowRight', 'PageDown', 'PageUp']) await page.keyboard.press(key);
  await expect(app.counter).toContainText('Iteration 2');
  await expect(app.button('Just tell me')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(app.editor).toContainText('cross:');
  await open('?embed#example=buffer');
  await expect(app.button('Share')).toHaveCount(0);
  await expect(page.getByRole('link', { name: 'Open in Petricover' })).toHaveAttribute('href', './#example=buffer');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test('viewing, firing and stepping work, and nothing sticks out', async ({ open, page }) => {
    const app = await open();
    await app.button('Step').tap();
    await expect(app.counter).toContainText('Iteration 1');
    await app.button('Net').tap();
    await app.button('Fire').tap();
    await app.node('cross').locator('.body').tap();
    await expect(app.node('east')).toHaveAccessibleName('Place east, tokens: 2');
    await app.button('Search').tap();
    for (const view of ['Tree', 'Basis', 'Plane', 'Growth', 'Properties', 'Structure', 'Ask']) {
      await app.show(view);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
  });
});
