import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, inProject, test, textLink } from './fixtures.js';

const stored = (name) => readFileSync(inProject(`tests/stored/${name}`), 'utf8').trim();

async function append(app, text) {
  await app.editor.click();
  await app.page.keyboard.press('ControlOrMeta+End');
  await app.page.keyboard.insertText(text);
}

test('a shared link shows a fresh profile what the sender saw', async ({ open, browser, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const sender = await open('#example=ferry');
  await sender.press('Settings');
  await sender.field('c').fill('3');
  await sender.field('c').press('Enter');
  await sender.stepTo(2);
  await sender.page.locator('.chip.pruned').click();
  await sender.show('Growth');
  await sender.press('Share');
  await expect(sender.page.getByText('Copied.')).toBeVisible();
  await expect(sender.page.getByText('others cannot open')).toBeVisible();
  await expect(sender.page.getByRole('img', { name: 'QR code' })).toBeVisible();
  const link = await sender.page.evaluate(() => navigator.clipboard.readText());
  await sender.field('Base URL').fill('https://example.org/nets/');
  await expect(sender.field('Link')).toHaveValue(`https://example.org/nets/${new URL(link).hash}`);

  const receiver = await open(link, await browser.newPage());
  await expect(receiver.counter).toContainText('Iteration 2');
  await expect(receiver.why).toContainText('Why pruned4 west + 2 boat_w + east');
  await expect(receiver.shownView).toHaveText('Growth');
  await receiver.press('Settings');
  await expect(receiver.field('c')).toHaveValue('3');
  await receiver.page.close();
});

test('the command line writes the same link as the page', async ({ open }) => {
  const app = await open('#example=buffer');
  await app.press('Share');
  const [program, ...start] = process.env.PETRICOVER ? [process.env.PETRICOVER] : ['cargo', 'run', '--quiet', '--'];
  const printed = execFileSync(program, [...start, 'link', 'www/gallery/buffer.petri'], { cwd: inProject('') });
  expect(new URL(await app.field('Link').inputValue()).hash).toBe(printed.toString().trim());
});

test('a version 1 link and a version 1 saved net open whole', async ({ open, page }) => {
  await page.addInitScript((saved) => localStorage.setItem('petricover.net.old', saved), stored('saved-v1.json'));
  for (const fragment of ['#net=old', stored('link-v1.txt')]) {
    const app = await open(fragment);
    await expect(app.field('Target')).toHaveValue('metal >= 6');
    await expect(app.node('ore').locator('..')).toHaveAttribute('transform', 'translate(-40 80)');
    if (fragment.startsWith('#v1')) await expect(app.why).toContainText('Why pruned6 ore + 2 metal');
  }
});

test('a link that cannot be opened says why', async ({ open }) => {
  const link = stored('link-v1.txt');
  const changed = `${link.slice(0, 60)}${link[60] === 'A' ? 'B' : 'A'}${link.slice(61)}`;
  const cases = { 'cut off': link.slice(0, -20), corrupt: changed, newer: '#v2.abc', oversized: stored('link-oversized.txt'), 'no example': '#example=x' };
  for (const [cause, fragment] of Object.entries(cases)) await expect((await open(fragment)).alert).toContainText(cause);
});

test('a net too large for a link is offered as a file', async ({ open }) => {
  const text = Array.from({ length: 9000 }, (_, n) => `tr t${n} p${(n * 7919) % 10007} -> q${(n * n) % 9973}`).join('\n');
  const app = await open(textLink(text));
  await app.press('Share');
  expect((await app.download(() => app.press('Download the file'))).toString()).toBe(text);
  await app.press('Close');
  await app.field('Target').fill('q1 >= 2');
  await app.field('Target').press('Enter');
  await app.press('Share');
  expect((await app.download(() => app.press('Download the file'))).toString()).toContain('target: q1 >= 2');
});

test('work survives a reload and an example, and Back and Forward find it', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await append(app, 'sink: boat_w ->');
  await page.reload();
  await expect(app.node('sink')).toBeVisible();
  await app.press('Examples');
  await page.getByRole('link', { name: 'The smelter' }).click();
  await expect(app.node('ore')).toBeVisible();
  await page.goBack();
  await expect(app.node('sink')).toBeVisible();
  await page.goBack();
  await expect(app.node('sink')).toHaveCount(0);
  await page.goForward();
  await expect(app.node('sink')).toBeVisible();
  await app.press('My nets');
  await expect(page.locator('.saved li')).toHaveCount(1);
  await app.press('Delete');
  await app.press('Delete for good');
  await expect(page.locator('.saved li')).toHaveCount(0);
});

test.describe('two tabs on one net', () => {
  const savedTexts = (app) => app.page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes('.net.')).map((key) => JSON.parse(localStorage[key]).work.text).sort());
  const BOTH = ['a -> b\nb -> c\nb -> first', 'a -> b\nb -> c\nb -> second'];

  async function openTwice(open, context) {
    const first = await open(textLink('a -> b'));
    await append(first, '\nb -> c');
    await expect(first.page).toHaveURL(/#net=/);
    const second = await open(first.page.url(), await context.newPage());
    await expect(second.node('c')).toBeVisible();
    return [first, second];
  }

  test('share an entry until both have changed it', async ({ open, context }) => {
    const [first, second] = await openTwice(open, context);
    await append(second, '\nb -> second');
    await expect.poll(() => savedTexts(first)).toEqual([BOTH[1]]);
    await append(first, '\nb -> first');
    await expect(first.alert).toContainText('Both versions are kept');
    await expect.poll(() => savedTexts(first)).toEqual(BOTH);
  });

  test('keep both versions when their saves cross', async ({ open, context }) => {
    const [first, second] = await openTwice(open, context);
    // Until it saves, the second tab reads what was stored when it opened, as it does for a moment in any browser.
    await second.page.evaluate(() => {
      const [before, { getItem, setItem }] = [{ ...localStorage }, Storage.prototype];
      Storage.prototype.getItem = (key) => before[key] ?? null;
      Storage.prototype.setItem = (key, value) => {
        Object.assign(Storage.prototype, { getItem, setItem });
        localStorage.setItem(key, value);
      };
    });
    await append(first, '\nb -> first');
    await expect.poll(() => savedTexts(second)).toEqual([BOTH[0]]);
    await append(second, '\nb -> second');
    await expect(first.alert).toContainText('Both versions are kept');
    await expect.poll(() => savedTexts(first)).toEqual(BOTH);
  });
});

for (const [cause, sabotage] of Object.entries({
  full: () => (Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }),
  blocked: () => Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError'); } }),
})) {
  test(`a storage that is ${cause} is reported`, async ({ open, page }) => {
    await page.addInitScript(sabotage);
    const app = await open();
    await append(app, 'x -> y');
    await expect(app.alert).toContainText(`storage is ${cause}`);
    await expect(app.node('y')).toBeVisible();
  });
}
