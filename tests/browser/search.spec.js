import { readFileSync } from 'node:fs';
import { expect, sharedFile, test, textLink } from './fixtures.js';

// Safe by parity, after more iterations than any test waits for.
const ENDLESS = '2 a -> 2 b\n2 b -> 2 c\n2 c -> 2 d\n2 d -> 2 a\ninit: a = 2000001\ntarget: d >= 2000001';

test('a pasted net is stepped through, explained and decided', async ({ open }) => {
  const spec = readFileSync(sharedFile('corpus/mist/pncsasemiliv.spec'), 'utf8');
  const app = await open();
  await app.paste(spec);
  await expect(app.question).toHaveText('Can x7 and x30 ever hold a token each at the same time?');
  await expect(app.page.locator('.node')).toHaveCount(31 + 36);
  await app.stepTo(5);
  await expect(app.counter).toContainText('15 in the basis');
  await app.page.locator('.newest.pruned').last().click();
  await expect(app.why).toContainText(/Why pruned.*The start can never get.*starts at 1 and never grows, but this marking needs 2.*t3 then /);
  await expect(app.page.locator('.node.weights').first()).toBeVisible();
  await app.press('Run');
  await expect(app.status).toHaveText(/^Yes, coverable: firing t\d+(, t\d+)+ gets there \(unsafe\)\.$/);
});

test('a first visit shows the ferry, which keeps its suspense until the last step', async ({ open }) => {
  const app = await open();
  await app.stepTo(3);
  await expect(app.status).not.toContainText('safe');
  await app.basis.first().click();
  await expect(app.why).toContainText('firing cross, return, cross, return × 1/2, cross × 1/2 covers it');
  await app.press('Step');
  await expect(app.status).toHaveText(/\(safe\)/);
  await app.field('Iteration').fill('1');
  await expect(app.basis).toHaveText([/5 east/, /2 west \+ boat_w \+ 3 east/]);
  await app.press('Back');
  await expect(app.basis).toHaveCount(1);
  await app.press('Play');
  await expect(app.counter).toContainText('Iteration 4');
  await expect(app.button('Pause')).toHaveCount(0);
});

test('what is being typed in a field outlasts the redraws of a playing search', async ({ open }) => {
  const app = await open(textLink(ENDLESS));
  await app.node('a').locator('.body').click();
  await app.press('Play');
  await app.field('Name').fill('source');
  const seen = await app.counter.textContent();
  await expect(app.counter).not.toHaveText(seen);
  await app.field('Name').press('Enter');
  await expect(app.editor).toContainText('2 source -> 2 b');
});

test('Stop ends the worker of a long run, and the search goes on from there', async ({ open }) => {
  const app = await open(textLink(ENDLESS));
  await app.press('Run');
  await expect(app.counter).toContainText(/Iteration \d\d/);
  const ended = await app.page.evaluate(async () => {
    const find = (name) => [...document.querySelectorAll('button')].find((button) => button.textContent === name);
    const { terminate } = Worker.prototype;
    let ended = 0;
    Worker.prototype.terminate = function () {
      ended++;
      terminate.call(this);
    };
    const offersRun = new Promise((resolve) => {
      new MutationObserver(() => find('Run') && resolve()).observe(document.body, { subtree: true, childList: true, characterData: true });
    });
    find('Stop').click();
    await offersRun;
    return ended;
  });
  expect(ended).toBeGreaterThan(0);
  const stopped = await app.counter.textContent();
  await app.page.waitForTimeout(500);
  await expect(app.counter).toHaveText(stopped);
  await app.press('Run');
  await expect(app.counter).not.toHaveText(stopped);
});

test('a long list is windowed, and a history at its cap says so and still ends in a verdict', async ({ open }) => {
  test.slow();
  const wide = Array.from({ length: 900 }, (_, n) => `w${n}`);
  const app = await open(textLink(`a -> b\ninit: a = 4000, ${wide.join(' = 1, ')} = 1\ntarget: b >= 4000, ${wide}`));
  await app.press('Run');
  await expect(app.page.getByText('The history reached its memory cap')).toBeVisible({ timeout: 120_000 });
  await expect(app.status).toHaveText(/\(unsafe\)/);
  await expect(app.counter).toContainText(/\d{4} in the basis/);
  await app.show('Basis');
  const rows = app.page.locator('.row');
  await expect(rows.first()).toHaveAccessibleName(/^4000 b/);
  await app.page.locator('.grid').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect(rows.last()).toHaveAccessibleName(/iteration \d{4}$/);
  expect(await rows.count()).toBeLessThan(40);
});

test('a target refuted up front shows its proof, and the search that was spared', async ({ open }) => {
  const app = await open('#example=mutex');
  await expect(app.status).toHaveText(/\(safe\)/);
  await expect(app.why).toContainText('lock + critical starts at 1 and never grows, but this marking needs 2.');
  await expect(app.node('lock')).toHaveAccessibleName('Place lock, tokens: 1');
  await app.basis.click();
  await expect(app.node('critical')).toHaveAccessibleName('Place critical, tokens: 2');
  await app.node('idle').locator('.body').click();
  await expect(app.node('critical')).toHaveAccessibleName('Place critical, tokens: 0');
  await app.stepTo(2);
  await expect(app.page.locator('.spared .headings span')).toHaveCount(3);
});

test('auto answers once Run has lasted a second, with a certificate', async ({ open }) => {
  const app = await open(textLink('a -> b\nb -> a + coin\ninit: a = 1\ntarget: coin >= 1000000000'));
  await app.press('Run');
  await expect(app.status).toHaveText(/× 1000000000.*\(unsafe\)/);
  await expect(app.page.getByText('Found by forward Karp–Miller search; the proof was checked.')).toBeVisible();
  await app.press('Stop');
  expect(await app.certificate()).toMatchObject({ version: 1, verdict: 'unsafe' });
  await expect(app.page.getByRole('dialog')).toContainText('Start with a. Fire these transitions in turn:');
});

test('an error keeps the last picture and takes the verdict away; a change restarts the run', async ({ open }) => {
  const app = await open(textLink('a -> b\ninit: a = 1\ntarget: b'));
  await app.press('Just tell me');
  await expect(app.status).toHaveText(/\(unsafe\)/);
  await app.editor.click();
  await app.page.keyboard.press('ControlOrMeta+End');
  await app.page.keyboard.type(' >');
  await expect(app.page.locator('.text-error')).toContainText('line 3, column 12: expected a number');
  await expect(app.page.locator('.mark-error')).toBeVisible();
  await expect(app.page.locator('svg.outdated .node')).toHaveCount(3);
  await expect(app.status).not.toContainText(/safe/i);
  await app.page.keyboard.type('= 2');
  await expect(app.status).toHaveText(/\(safe\)/);
});

test('the views follow one slider and one selection', async ({ open }) => {
  const app = await open('#example=smelter');
  await expect(app.shownView).toHaveText('Plane');
  await app.press('Run');
  await expect(app.page.locator('.point .symbol.pruned')).toHaveCount(3);
  await expect(app.counter).toContainText('3 pruned');
  await expect(app.page.locator('line.boundary:not(.excluded)')).toHaveCount(1);
  await app.page.locator('.point', { hasText: '6 ore + 2 metal' }).click();
  await app.show('Tree');
  await expect(app.page.locator('.diagram .chip[aria-pressed=true]')).toContainText('6 ore + 2 metal');
  await app.show('Growth');
  await expect(app.page.locator('.plot-caption')).toContainText('So far 3 of 14 candidates were pruned: 21%.');
  await expect(app.page.locator('.plot-caption')).toContainText('11 with it. Pruning saved');
});

test('a boundary that is only approached is dashed, and a projection is named', async ({ open }) => {
  const app = await open(textLink('places: a, b\n2 c -> c + a\n2 c -> c + b\ninit: c = 2\ntarget: a'));
  await app.show('Plane');
  await app.page.getByLabel('Up').selectOption('b');
  await expect(app.page.locator('line.excluded')).toHaveCount(1);
  await expect(app.page.locator('.plot-caption')).toContainText('A projection onto 2 of 3 places');
});

test('Figure 1 passes the two weaker tests, in Ask and in Settings', async ({ open }) => {
  const app = await open('#example=figure1');
  await app.show('Properties');
  await app.show('Ask');
  await app.field('Marking').fill('p1 = 1');
  await app.page.getByLabel('Is it').selectOption('Q-reachable?');
  await expect(app.page.locator('.tests li')).toHaveText([/passes/, /passes/, /Q-reachable✕ no/]);
  await expect(app.page.locator('.ask .proof')).toContainText('t2, which would lower it, cannot be used');
  await app.field('Marking').fill('p0 = 1/2, p1 = 1/2');
  await expect(app.page.locator('.tests li').last()).toContainText('yes');
  await app.field('Bound of').fill('p1');
  await expect(app.page.getByText('The bound of p1 is 0.')).toBeVisible();
  await app.show('Backward');
  await app.inMenu('Settings', () => app.page.getByLabel('Prune by').selectOption('State equation and traps'));
  await expect(app.status).toHaveText('Step backward to find out.');
  await expect(app.basis).toHaveCount(1);
});

test('a worker that fails becomes a message, and the net stays', async ({ open, page }) => {
  await page.addInitScript(() => {
    Worker.prototype.postMessage = function () {
      setTimeout(() => this.dispatchEvent(new Event('error')));
    };
  });
  const app = await open();
  await expect(app.alert).toContainText('Your net is unchanged');
  await expect(app.status).toHaveText(/\(unknown\)/);
  await expect(app.editor).toContainText('cross:');
});
