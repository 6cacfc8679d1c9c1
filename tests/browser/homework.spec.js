// What a teacher and a student keep, across shares, reloads and presentations.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, inProject, test, textLink } from './fixtures.js';
import { unreadable } from './readability.js';

const SHEET = '# Week 1\n## A run\n[Task](#exercise=run)\n```petri\nt: a -> b\ninit: 2 a\ntarget: 2 b\n```\n';
const linkOf = (app) => app.page.getByRole('textbox', { name: 'Link' }).inputValue();

async function sign(app, name) {
  await app.page.getByRole('dialog').getByLabel('Your name').fill(name);
  await app.page.keyboard.press('Enter');
}

test('a lesson is shared without answers unless asked, and its link offers to continue', async ({ open, browser, context }) => {
  const app = await open(textLink(SHEET));
  await app.answer('t t', /^Right/);
  await app.press('Share');
  const forClass = await linkOf(app);
  expect(await app.page.getByRole('textbox', { name: 'Embed' }).inputValue()).toContain(new URL(forClass).hash);
  await expect((await open(forClass, await browser.newPage())).field('Your answer')).toHaveValue('');
  await app.page.getByRole('checkbox', { name: 'Include my answers' }).check();
  await expect.poll(() => linkOf(app)).not.toBe(forClass);
  await expect((await open(await linkOf(app), await browser.newPage())).field('Your answer')).toHaveValue('t t');

  const again = await open(forClass, await context.newPage());
  await again.page.getByRole('link', { name: 'Continue' }).click();
  await expect(again.field('Your answer')).toHaveValue('t t');
  await again.press('My nets');
  await expect(again.page.locator('.saved li')).toHaveCount(1);
});

test('marks survive a reload, and a row can be removed for good', async ({ open, page }) => {
  const app = await open(textLink(readFileSync(inProject('tests/stored/lesson-v1.md'), 'utf8')));
  await app.field('Files to open').setInputFiles(['hand-in-v1.json', 'hand-in-v2.json'].map((name) => inProject(`tests/stored/${name}`)));
  const rows = page.locator('.marks tbody tr');
  const reopen = async () => {
    await page.reload();
    await app.press('Teach');
    await app.press('Mark hand-ins');
  };
  await expect(rows).toHaveCount(2);
  await reopen();
  await expect(rows).toHaveText([/^Student A✓+13$/, /^Émile✓+13$/]);
  await app.press('Remove Student A');
  await expect(rows).toHaveCount(1);
  await reopen();
  await expect(rows).toHaveText([/^Émile/]);
});

test('a scene goes into a lesson that has been opened only by choice', async ({ open, page }) => {
  const app = await open('#example=ferry');
  const addScene = () => app.inMenu('Nets', () => app.button('Add this scene').click());
  await addScene();
  await page.getByRole('link', { name: 'Open the lesson' }).click();
  await expect(page.locator('.scene h2')).toHaveText('The ferry');
  await open('#example=lamp');
  await expect(page.locator('.scene')).toHaveCount(0);
  await addScene();
  await expect(app.button('“My lesson”, which has 1 scene')).toBeVisible();
  await app.press('A new lesson');
  await expect(page.getByRole('dialog')).toContainText('now has 1 scene');
});

test('a saved page hands in a file, and no link with a path', async ({ open, browser }, info) => {
  const app = await open(textLink(SHEET));
  await app.press('Export');
  const path = info.outputPath('sheet.html');
  writeFileSync(path, await app.download(() => app.press('Save as a page')));
  const student = await open(pathToFileURL(path).href, await browser.newPage());
  await student.press('Hand in');
  await sign(student, 'Ada');
  await expect(student.button('Download the file')).toBeEnabled();
  await expect(student.button('Copy link')).toHaveCount(0);
});

test('Hand in warns before and after a name changes the practice nets', async ({ open, page }) => {
  const app = await open('#lesson=homework&scene=10');
  await app.field('Your name').fill('Ada');
  await page.keyboard.press('Enter');
  await app.field('Your answer').fill('p1');
  await app.press('Hand in');
  await expect(page.getByRole('dialog')).toContainText('If you change your name, the practice nets change');
  await sign(app, 'Ada King');
  await expect(page.getByRole('dialog')).toContainText('The practice nets have changed');
  await app.press('Go back to “Ada”');
  await expect(page.getByRole('dialog').getByLabel('Your name')).toHaveValue('Ada');
});

test('a presentation has a slider that can be dragged, tools for mending, and room for nine lines', async ({ open, page }) => {
  const app = await open('?present#lesson=families');
  const slider = page.getByRole('slider', { name: 'N', exact: true });
  const box = await slider.boundingBox();
  await page.mouse.click(box.x + box.width - 3, box.y + box.height / 2);
  await expect(slider).toHaveValue('12');

  await open('?present#lesson=properties&scene=6');
  await page.getByRole('button', { name: 'Place', exact: true }).click();
  await page.locator('svg.net').click({ position: { x: 40, y: 40 } });
  await expect(app.button('Undo')).toBeEnabled();

  await open(`?present${textLink(`## Nine\n[The lamp](#example=lamp)\n\n${'One more line.\n\n'.repeat(8)}`)}`);
  await expect(page.locator('.scene p')).toHaveCount(9);
  await expect.poll(async () => (await unreadable(page)).filter((fault) => fault.includes('One more'))).toEqual([]);
});
