import { expect, test, textLink } from './fixtures.js';

const tree = (app) => app.page.getByRole('group', { name: 'Sharing tree' });
const head = (app) => app.page.locator('.matrix-head h2');
const caption = (app) => app.page.locator('.tree-body .plot-caption');

test('the basis is a sharing tree on request, whose paths are spelled and selected', async ({ open, page }) => {
  const app = await open('#example=ferry&view=matrix');
  await app.press('Sharing tree');
  await expect(head(app)).toHaveText('1 marking in 1 node');
  await app.stepTo(2);
  await expect(tree(app)).toContainText('1 cut away');

  await tree(app).locator('.basis .tokens', { hasText: '5' }).first().hover();
  await expect(caption(app)).toContainText('5 east');
  await page.mouse.move(0, 0);
  await tree(app).focus();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await expect(app.why).toContainText('Why pruned');

  await page.reload();
  await expect(head(app)).toContainText('3 markings in');
  expect(`${await app.exported('Basis as SVG')}`).toContain('1 cut away');
});

test('a target that no list could hold is searched on a sharing tree', async ({ open, page }) => {
  const app = await open('#example=slots');
  await page.getByRole('slider', { name: 'N', exact: true }).fill('16');
  await expect(page.locator('.view')).toContainText('too many to list');
  // A move of the slider runs the search. The one that pruning spared is long, so Run leaves it at its start.
  await expect(app.status).toContainText('safe');
  await expect(app.button('Run')).toBeVisible();
  await app.press('Show the sharing tree');
  await expect(head(app)).toContainText('490,314 markings');
  await expect(caption(app)).toContainText('too large to draw');
  await expect(app.why).toContainText('Why never');
  await app.press('Step');
  await expect(app.counter).toContainText('Iteration 1 without pruning');
});

test('Forward counts a graph that it cannot draw, and Growth charts that count', async ({ open, page }) => {
  const app = await open(textLink('param: N = 70 in 10..70\nfor i in 1..N:\n  up[i]: off[i] -> on[i]\n  init: off[i]'));
  await app.show('Forward');
  await app.press('Run');
  const size = page.getByRole('group', { name: 'Size of the graph' });
  await expect(size).toContainText('1.2 × 10²¹ reachable markings');
  await expect(size).toContainText('1,180,591,620,717,411,303,424');
  await app.press('Chart it against N');
  await expect(page.locator('.view')).toContainText(/At N = \d+, the net can reach [\d,]+/);
});

test('the titles of lanes are left out where they would run into each other', async ({ open, page }) => {
  await open('#example=slots');
  await expect(page.locator('.lane-name').first()).toBeVisible();
  await page.getByRole('slider', { name: 'N', exact: true }).fill('40');
  await expect(page.locator('.ground')).toHaveCount(40);
  await expect(page.locator('.lane-name')).toHaveCount(0);
});
