import { expect, test, textLink } from './fixtures.js';

test('a slider edits the text, and the net and the verdict follow', async ({ open, page }) => {
  const app = await open('#example=ring');
  await page.locator('.slider input').fill('6');
  await expect(page.locator('svg.net .node')).toHaveCount(42);
  await expect(app.editor).toContainText('param: N = 6 in 2..12');
  await expect(app.status).toContainText('unsafe');
  await app.press('Undo');
  await expect(page.locator('svg.net .node')).toHaveCount(28);
});

test('a family folds to one node, and a click unfolds it', async ({ open, page }) => {
  const app = await open('#example=ring');
  await app.press('Fold');
  await expect(page.locator('svg.net .node')).toHaveCount(7);
  await page.locator('[aria-label^="Place fork"][aria-label$="tokens: 4"]').click();
  await expect(page.locator('svg.net .node')).toHaveCount(28);
});

test('a drawn edit to a generated node first offers to write the net out', async ({ open, page }) => {
  const app = await open('#example=relay');
  await app.node('trip[2]').click();
  await page.keyboard.press('Delete');
  await expect(app.editor).toContainText('for i in 1..N');
  await app.press('Write it out in full');
  await expect(app.node('trip[2]')).toHaveCount(0);
  await expect(app.editor).toContainText('trip[3]');
});

test('Growth draws the search against the parameter', async ({ open, page }) => {
  await open('#example=relay&view=growth');
  await page.getByLabel('Against').selectOption('N');
  await expect(page.locator('.view')).toContainText(/At N = \d+, the search adds \d+ markings without pruning/);
});

test('a loop that makes nothing for long is refused with its cause', async ({ open, page }) => {
  await open(textLink('for i in 1..99999, j in 1..99999 if i < 0:\n  t[i]: a -> b'));
  await expect(page.locator('.text-error')).toContainText('line 1');
});
