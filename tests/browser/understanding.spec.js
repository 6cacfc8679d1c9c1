import { expect, test } from './fixtures.js';

// Kept apart from the glossary, so that a word which it lacks is noticed.
const JARGON = /\b(markings?|basis|prun(?:ed|ing)|Q-\w+|cover(?:s|ed)?|iterations?|minbottle|deferred|siphon|trap|weights|fractions|(?:un)?safe|predecessors?|Algorithm \d)\b|↑M/gi;

/** The words of the field that are on screen, outside the editor, and are explained nowhere on it. */
function unexplained(page) {
  return page.evaluate((source) => {
    const stem = (word) => word.toLowerCase().replace(/(ed|ing|s)+$/, '');
    const [seen, explained] = [new Set(), new Set()];
    const walker = document.createTreeWalker(document.querySelector('main'), NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { parentElement: parent, data } = walker.currentNode;
      if (!parent.checkVisibility() || parent.closest('.cm-editor, title, option')) continue;
      for (const [word] of data.matchAll(new RegExp(source, 'gi'))) (parent.closest('[data-tip]') ? explained : seen).add(stem(word));
    }
    return [...seen].filter((word) => !explained.has(word));
  }, JARGON.source);
}

test('a first visit reaches a pruning and its reason in three clicks, with no unexplained word', async ({ open, page }) => {
  const app = await open();
  await expect(app.question).toHaveText('Can east ever hold 5 tokens?');
  const clicks = [page.getByRole('link', { name: 'Take the tour' }), app.button('Next'), app.button('Next')];
  for (const [iteration, target] of clicks.entries()) {
    await expect.poll(() => unexplained(page)).toEqual([]);
    await target.click();
    await expect(app.counter).toContainText(`Iteration ${iteration}`);
  }
  await expect(page.getByRole('region', { name: 'Tour' })).toContainText('one way needs two boats');
  await expect(app.why).toContainText(/Why pruned4 west \+ 2 boat_w \+ east.*The start can never get to these tokens/);
  await expect(app.why).toContainText('boat_w + boat_e starts at 1 and never grows, but this marking needs 2.');
  expect(await unexplained(page)).toEqual([]);
  await expect(page.locator('.badge[data-tip]')).toHaveCount(2);
  await expect(page.locator('.badge:not([data-tip])')).toHaveCount(0);

  await app.press('Next');
  await expect(app.status).toHaveText('No, not coverable: whatever fires, east never holds 5 tokens (safe).');
  expect(await unexplained(page)).toEqual([]);
  await app.press('Done');
  await page.reload();
  await expect(app.why).toContainText('The ferry');
  await expect(page.getByRole('link', { name: 'Take the tour' })).toHaveCount(0);
});

test('Help starts the tour from any net', async ({ open, page }) => {
  const app = await open('#example=water');
  await app.press('Help');
  await page.getByRole('link', { name: 'Take the tour' }).click();
  await expect(app.node('east')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Tour' })).toContainText('1 of 4');
});

test('a word and a badge explain themselves on hover and on focus, and the selection stays', async ({ open, page }) => {
  const app = await open();
  const tip = page.getByRole('tooltip');
  await app.stepTo(2);
  await app.press('Why pruned?');
  await page.locator('.badge').first().hover();
  await expect(tip).toContainText('Each token here counts 1');
  await page.locator('.badge').first().click();
  await app.why.focus();
  await page.keyboard.press('Tab');
  await expect(tip).toContainText('Dropped from the search');
  await expect(page.locator(':focus')).toHaveAccessibleDescription(/Dropped from the search/);
  await page.keyboard.press('Escape');
  await expect(tip).toHaveCount(0);
  await expect(app.why).toContainText('Why pruned4 west');
});

test("a control's bubble goes when a key works it, and does not cover what that brings up", async ({ open, page }) => {
  const app = await open('#example=one-bit-mutex');
  const tip = page.getByRole('tooltip');
  await page.getByRole('tab', { name: 'Forward' }).focus();
  await page.keyboard.press('Tab');
  await expect(tip).toContainText('Is the net bounded');
  await page.keyboard.press('Enter');
  await expect(tip).toHaveCount(0);
  await app.button('Watch').press('Enter');
  await expect(page.getByRole('tab', { name: 'Forward' })).toBeFocused();
  await expect(tip).toHaveCount(0);
});

test('yes looks no more alarming than no', async ({ open, page }) => {
  const looks = [];
  for (const [name, word] of [['smelter', 'Yes'], ['ferry', 'No']]) {
    const app = await open(`#example=${name}`);
    await expect(app.status).toContainText('find out');
    await app.press('Run');
    await expect(app.status.locator('strong')).toHaveText(word);
    looks.push(await page.locator('.verdict').evaluate((bar) => [getComputedStyle(bar).background, getComputedStyle(bar.querySelector('strong')).color]));
  }
  expect(looks[0]).toEqual(looks[1]);
});

test('a proof of several steps leads with its conclusion, and lights one step at a time', async ({ open, page }) => {
  const app = await open('#example=peterson');
  await app.stepTo(1);
  await page.locator('.pruned', { hasText: 'turn_a' }).last().click();
  await expect(page.locator('.claim')).toContainText('It would have to leave no token in');
  await expect(page.locator('.node.weights').first()).toBeVisible();
  await expect(page.locator('.node.trap')).toHaveCount(0);
  await page.locator('.step-number').last().click();
  await expect(page.locator('.node.trap').first()).toBeVisible();
  await expect(page.locator('.node.weights')).toHaveCount(0);
});

test('each example has a picture and its question, from the easiest on', async ({ open, page }) => {
  const app = await open();
  await app.press('Examples');
  await expect(page.locator('.cards h3')).toHaveText(['First steps', 'Going further', 'Harder', 'Other kinds of arc', 'With a slider']);
  await expect(page.locator('.card').first()).toHaveText('The ferryCan east ever hold 5 tokens?');
  const widths = await page.locator('.card .places').evaluateAll((paths) => paths.map((path) => path.getBBox().width));
  expect(widths.filter((width) => width > 100).length).toBe(await page.locator('.card').count());
});
