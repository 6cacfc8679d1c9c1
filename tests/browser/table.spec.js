import { expect, test } from './fixtures.js';

test('the table grows with the search, explains a pruning, and is saved and copied whole', async ({ open, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const app = await open('#example=ferry');
  await app.show('Table');
  await app.stepTo(2);
  const table = app.page.getByRole('table');
  await expect(table.getByRole('rowheader')).toHaveText(['Iteration 0', 'Iteration 1', 'Iteration 2']);
  await expect(table.getByRole('row', { name: /return 5 east \+ boat_e above 5 east/ })).toBeVisible();
  await table.getByRole('row', { name: /pruned/ }).getByRole('button').last().click();
  await expect(app.why).toContainText('boat_w + boat_e starts at 1');
  await app.exportAs('Table', 'Copy Markdown');
  await expect(app.page.getByText('Copied.')).toBeVisible();
  const copied = await app.page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/\| cross \| 4 west \+ 2 boat_w \+ east \| pruned \|[^]*: safe\.\n$/);
  expect(`${await app.exported('Table as Markdown')}`).toBe(copied);
  expect(`${await app.exported('Table as LaTeX')}`).toContain('cross & 4~west + 2~boat\\_w + east & pruned');
});

test('vectors take the place of sums in every view and in the reason, with their order', async ({ open }) => {
  const app = await open('#example=ferry');
  await app.stepTo(2);
  await app.show('Table');
  await app.press('4 west + 2 boat_w + east');
  await app.press('Vectors');
  await expect(app.why).toContainText('(4, 2, 1, 0)');
  for (const tab of await app.page.getByRole('tablist', { name: 'View' }).getByRole('tab').all()) {
    await tab.click();
    await expect(app.page.getByText('Vectors list (west, boat_w, east, boat_e)').first()).toBeVisible();
    await expect(app.page.getByRole('region', { name: 'Search' })).not.toContainText(/\d (west|east)/);
  }
});

test('Textbook prunes nothing, and Growth says when minbottle is in play', async ({ open }) => {
  const app = await open('#example=sweets');
  const caption = app.page.locator('.plot-caption');
  await app.show('Growth');
  await app.press('Run');
  await expect(caption).toContainText('markings are deferred here');
  await app.press('Textbook');
  await app.press('Run');
  await expect(app.status).toContainText(/safe/i);
  await expect(caption).not.toContainText('deferred here');
  await app.show('Growth');
  await expect(caption).toContainText(/So far 0 of \d+/);
});

for (const [mode, width, height, least] of [['', 390, 844, 11], ['?embed', 800, 500, 11], ['?present', 1024, 768, 16]]) {
  test(`no label of a plot is under ${least} px at ${width}×${height}`, async ({ open, page }) => {
    await page.setViewportSize({ width, height });
    const app = await open(`${mode}#example=ferry`);
    await app.press('Run');
    const smallest = (labels) =>
      labels.length && Math.min(...labels.map((label) => parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a));
    for (const view of ['Plane', 'Growth']) {
      await app.show(view);
      const labels = page.locator(`svg[data-plot=${view.toLowerCase()}] text`);
      await expect.poll(() => labels.evaluateAll(smallest)).toBeGreaterThanOrEqual(least);
    }
  });
}
