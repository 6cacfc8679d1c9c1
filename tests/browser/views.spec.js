import { expect, test, textLink } from './fixtures.js';

async function basisOf(open, text) {
  const app = await open(textLink(text));
  await app.press('Run');
  await expect(app.button('Step')).toHaveClass('spent');
  await app.show('Basis');
  return app;
}

const cutOff = (locator) => locator.evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth + 1).map((it) => it.textContent));

test('the Basis is one stop for Tab, and the arrows, Home and End move in it', async ({ open, page }) => {
  const app = await basisOf(open, 'a -> b\nc -> c\ninit: a = 300\ntarget: b >= 300');
  const focused = page.locator('.row:focus');
  await page.getByLabel('With tokens in').focus();
  await page.keyboard.press('Tab');
  await expect(focused).toHaveAccessibleName(/iteration 0$/);
  for (const key of ['End', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
  await expect(focused).toHaveAccessibleName(/iteration 299$/);
  await expect(focused).toBeInViewport();
  await expect(app.why).toContainText('299 a + b');
  await page.locator('.grid').evaluate((grid) => grid.scrollTo(0, 2000));
  await expect(page.locator('[data-row="100"]')).toBeVisible();
  await expect(focused).toHaveAccessibleName(/iteration 299$/);
  for (const key of ['Home', 'ArrowDown']) await page.keyboard.press(key);
  await expect(focused).toHaveAccessibleName(/iteration 1$/);
  await page.keyboard.press('Tab');
  await expect(page.getByRole('tab', { name: 'Tree' })).toBeFocused();
});

test('a button that goes away hands the focus on', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.stepTo(2);
  await app.button('Why pruned?').press('Enter');
  await expect(app.why).toBeFocused();
  await app.show('Basis');
  await page.locator('.causes button').first().click();
  await app.button('Back to the basis').press('Enter');
  await expect(page.locator('.matrix-head')).toContainText('in the basis');
  await expect(page.locator('.row').first()).toBeFocused();
});

test('the Basis tells large counts, like names and the rows of a wide net apart', async ({ open, page }, info) => {
  await basisOf(open, 'a -> b\ninit: a = 2, b = 1234565\ntarget: b >= 1234567');
  await expect(page.locator('.row i').first()).toHaveText('1234567');
  expect(await cutOff(page.locator('.row i'))).toEqual([]);
  await expect(page.locator('.names')).not.toHaveClass(/turned/);
  await page.screenshot({ path: info.outputPath('counts.png') });

  const chain = Array.from({ length: 80 }, (_, n) => `process_waiting_${n} -> process_waiting_${n + 1}`);
  await basisOf(open, `${chain.join('\n')}\ninit: process_waiting_0\ntarget: process_waiting_80 >= 1`);
  await expect(page.locator('.row .spelled').first()).toHaveText('process_waiting_80');
  await expect(page.locator('.row .spelled').first()).toBeInViewport({ ratio: 1 });
  await expect(page.locator('.names span').nth(12)).toHaveText('proce…12');
  await page.screenshot({ path: info.outputPath('wide.png') });
});

test('a replay counts the moves that it does not list', async ({ open, page }) => {
  const chain = Array.from({ length: 7 }, (_, n) => `p${n} -> p${n + 1}`);
  const app = await open(textLink(`${chain.join('\n')}\ninit: p0\ntarget: p7 >= 1`));
  await app.press('Run');
  await app.press('Replay');
  await expect(page.locator('.moves')).toContainText(/t6\s*and 1 more/);
});

test('on a slow machine each key acts on what the one before it did', async ({ open, page }) => {
  const app = await open();
  await app.press('New');
  await page.locator('svg.net').focus();
  // All work seems to take long, and no timer gets its turn between two keys.
  await page.evaluate(() => {
    const [now, later] = [Date.now, setTimeout];
    let lag = 0;
    Date.now = () => now() + (lag += 20);
    globalThis.setTimeout = (task, delay) => later(task, delay || 300);
  });
  for (const key of ['p', 'Enter', 'Enter', 't', 'Enter', 'Enter', 'v', 'Enter', 'x', 'Enter']) await page.keyboard.press(key);
  await expect(page.locator('.node.place')).toHaveCount(2);
  await expect(app.node('t1')).toBeVisible();
  await expect(app.node('x')).toHaveAccessibleName('Transition x');
});

test('the arrows move along tabs that the keyboard has reached, and step the search after a click', async ({ open, page }) => {
  const app = await open('#example=ferry');
  const tab = (name) => page.getByRole('tab', { name });
  await app.show('Backward');
  await page.keyboard.press('ArrowRight');
  await expect(app.counter).toContainText('Iteration 1');
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowRight');
  await expect(tab('Properties')).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(tab('Forward')).toBeFocused();
  await expect(app.counter).toContainText('Iteration 1');
});

test('the hint speaks of a ▶ only where one is drawn', async ({ open, page }) => {
  await open('#example=ferry');
  const hint = page.getByText('Click a ▶');
  await expect(hint).toBeVisible();
  await open('#example=ring');
  await page.getByRole('slider', { name: 'N', exact: true }).fill('12');
  await expect(page.locator('.trigger')).toHaveCount(0);
  await expect(hint).toBeHidden();
});
