import { expect, test, textLink } from './fixtures.js';

test('a net that was typed over comes back from My nets after a reload', async ({ open, page }) => {
  const app = await open(textLink('# Mine\nwash: dirty -> clean\ninit: dirty = 2'));
  await app.editor.click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('x');
  await page.reload();
  await expect(app.editor).toHaveText('x');
  for (const text of [/wash: dirty/, /^x$/]) {
    await app.press('My nets');
    await page.getByText(/\d earlier version/).click();
    await page.getByRole('link', { name: /^Restore/ }).first().click();
    await expect(app.editor).toHaveText(text);
  }
});

test('what is in a field is saved when the page is hidden', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.node('west').locator('.body').click();
  await app.field('Name').fill('bank');
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  });
  await expect.poll(() => page.evaluate(() => Object.entries(localStorage).some(([key, text]) => key.includes('.net.') && text.includes('2 bank')))).toBe(true);
});
