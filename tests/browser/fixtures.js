// Every test gets the built site under a sub-path, and fails on a console error or a foreign request.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';
import { serve } from '../../scripts/lib/static-server.js';

export { expect };
export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await serve(inProject('dist'), { base: '/some/path/' });
      await use(server.url);
      server.close();
    },
    { scope: 'worker' },
  ],

  // Opens the playground at a fragment, in the test's own page or in another.
  open: async ({ page, site }, use) => {
    const faults = [];
    await use(async (fragment = '', target = page) => {
      target.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      target.on('pageerror', (error) => faults.push(error.message));
      target.on('request', (request) => /^(blob:|data:|file:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()));
      await target.goto(/^(http|file):/.test(fragment) ? fragment : site + fragment);
      await target.locator('.app').waitFor();
      return playground(target);
    });
    expect(faults).toEqual([]);
  },
});

/** An unbounded net, as a student would type it. */
export const PUMP = 't1: p1 -> p2 + p3\nt2: p2 -> p1\nt3: 2 p3 -> p4\ninit: (1,0,0,0)\ntarget: (0,1,0,2)';

export const textLink = (text) => `#text=${encodeURIComponent(text)}`;

/** A file of the inputs beside the project. Without them the test is skipped, except in CI. */
export function sharedFile(path) {
  const file = inProject(`../shared/${path}`);
  test.skip(!existsSync(file) && !process.env.CI, `needs ../shared/${path}`);
  return file;
}

/** The buttons that open each menu, and what is in it. */
const MENUS = {
  Nets: ['Examples', 'My nets', 'New', 'Open'],
  Settings: ['Textbook', 'With pruning', 'Sums', 'Vectors', 'Play', 'Light or dark'],
};

function playground(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const editor = page.getByRole('textbox', { name: 'Net text' });
  return {
    page,
    button,
    editor,
    status: page.getByRole('status'),
    question: page.locator('.question'),
    alert: page.getByRole('alert'),
    why: page.getByRole('region', { name: 'Explanation' }),
    task: page.locator('.task h2'),
    feedback: page.locator('.feedback'),
    shownView: page.getByRole('tablist', { name: 'View' }).getByRole('tab', { selected: true }),
    counter: page.locator('.counter'),
    basis: page.getByRole('list', { name: 'Current basis' }).getByRole('button'),
    field: (name) => page.getByLabel(name, { exact: true }),
    node: (name) => page.locator(`[aria-label^="Place ${name},"], [aria-label="Transition ${name}"]`),
    // It opens the menu that a button is in, and closes it again.
    async press(name) {
      const menu = Object.keys(MENUS).find((menu) => MENUS[menu].includes(name));
      if (menu) await this.inMenu(menu, () => button(name).click());
      else await button(name).click();
    },
    async inMenu(menu, action) {
      await button(menu).click();
      await action();
      if (await page.locator('.menu:popover-open').isVisible()) await button(menu).click();
    },
    toggle(name) {
      return this.inMenu('Settings', () => page.getByRole('checkbox', { name, exact: true }).click());
    },
    show: (name) => page.getByRole('tab', { name }).click(),

    async stepTo(iteration) {
      for (let step = 1; step <= iteration; step++) {
        await button('Step').click();
        await expect(this.counter).toContainText(`Iteration ${step}`);
      }
    },

    // In "Your turn".
    async answer(text, said) {
      await this.field('Your answer').fill(text);
      await page.keyboard.press('Enter');
      await expect(this.feedback).toContainText(said);
    },

    async paste(text) {
      await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
      await page.evaluate((content) => navigator.clipboard.writeText(content), text);
      await editor.click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.press('ControlOrMeta+v');
    },

    async download(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return readFileSync(await download.path());
    },

    async exportAs(what, as) {
      await button('Export').click();
      await page.getByRole('group', { name: 'What', exact: true }).getByRole('button', { name: what }).click();
      await button(as).click();
    },
    // `name` is as in "Tree as SVG", or a format of the net.
    exported(name) {
      const [as, what = 'Net'] = name.split(' as ').reverse();
      return this.download(() => this.exportAs(what, as));
    },
    async certificate() {
      await button('Certificate').click();
      return JSON.parse(await this.download(() => button('Download the file').click()));
    },
  };
}
