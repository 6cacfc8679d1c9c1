import { expect, test, textLink } from './fixtures.js';
import { at } from './pointer.js';

const NET = 't: a + c -> b\ninit: a = 2, c = 1\ntarget: 2 b\nlayout: a 0 0, t 150 0, b 300 0, c 150 -150';

test('an arc is made an inhibitor from its menu and a reset from its inspector, and the verdict follows', async ({ open, page }) => {
  const app = await open(textLink(NET));
  const [from, to] = [await at(app, 'c'), await at(app, 't')];
  await page.mouse.click(from[0], (from[1] + to[1]) / 2, { button: 'right' });
  await page.getByRole('menuitem', { name: 'Make it an inhibitor' }).click();
  await expect(app.editor).toContainText('t: a -> b  unless c');
  await app.press('Run');
  await expect(app.status).toContainText('(safe)');

  await page.getByLabel('Kind').selectOption('a reset');
  await expect(app.editor).toContainText('t: a -> b  reset c');
  await app.press('Run');
  await expect(app.status).toContainText('(unsafe)');
  await page.reload();
  await expect(app.editor).toContainText('reset c');
});

test('a capacity is drawn on its place, with no complement', async ({ open, page }) => {
  const app = await open(textLink(NET));
  await page.mouse.click(...(await at(app, 'b')), { button: 'right' });
  await page.getByRole('menuitem', { name: 'Give it a capacity' }).click();
  await expect(app.editor).toContainText('capacity: b = 1');
  await expect(page.locator('svg.net')).toContainText('(max 1)');
  await expect(page.locator('svg.net .node')).toHaveCount(4);
});
