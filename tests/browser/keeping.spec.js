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

test('a restored net with no title gets its name back, and the storage is asked to last', async ({ open, page }) => {
  await page.addInitScript(() => (navigator.storage.persist = async () => Boolean((document.documentElement.dataset.asked = 'yes'))));
  const app = await open(textLink('wash: dirty -> clean'));
  await app.paste('t: x -> y');
  await expect(page.locator('html')).toHaveAttribute('data-asked', 'yes');
  await app.press('My nets');
  await page.getByText(/\d earlier version/).click();
  await page.getByRole('link', { name: /^Restore/ }).click();
  await expect(app.node('wash')).toBeVisible();
  await app.press('My nets');
  await expect(page.locator('.saved li > .card strong')).toHaveText('dirty, clean');
});

test('a reload keeps the answer even if no timer runs before it', async ({ open, page }) => {
  const app = await open('#example=lamp&exercise=trap');
  await app.field('Your answer').fill('blown');
  await expect(page.locator('.echo')).toContainText('blown');
  // The next key seems slow, so Yew puts all further work off to a timer, which never comes.
  await page.evaluate(() => {
    let now = Date.now();
    Date.now = () => (now += 20);
    window.setTimeout = () => 0;
  });
  await page.keyboard.press('Shift');
  await page.reload();
  await expect(app.field('Your answer')).toHaveValue('blown');
});
