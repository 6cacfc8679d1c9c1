import { expect, test, textLink } from './fixtures.js';

test('an edit that changes the question says so, and can be taken back from there', async ({ open, page }) => {
  const app = await open(textLink('t: a -> b + c\ninit: a\ntarget: b + c >= 3'));
  await app.node('c').click();
  await app.press('Delete');
  await expect(app.alert).toContainText('is now “b >= 3”');
  await app.press('Undo that');
  await expect(app.editor).toContainText('target: b + c >= 3');
  await expect(page.getByRole('button', { name: 'Undo that' })).toHaveCount(0);
});

test('a kind of arc that is refused does not stay on show', async ({ open, page }) => {
  const app = await open(textLink('t: a -> b\ncapacity: b = 1\ninit: a'));
  await app.node('t').click();
  await page.getByLabel('Edit an arc').selectOption({ label: 'a → t' });
  const kind = page.getByLabel('Kind');
  await kind.selectOption({ label: 'a move to b' });
  await expect(app.alert).toContainText('Nothing changed');
  await expect(kind).toHaveValue('0');
});
