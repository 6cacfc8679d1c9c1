import { readdirSync } from 'node:fs';
import { expect, inProject, test, textLink } from './fixtures.js';
import { unreadable } from './readability.js';

const LESSONS = readdirSync(inProject('www/lessons')).map((file) => file.replace('.md', ''));
const RIGHT = /^Right/;

const heading = (app) => app.page.locator('.scene h2');
const goTo = (app, scene) => app.page.getByRole('button', { name: new RegExp(`^Scene ${scene}:`) }).click();
const file = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });

async function sign(app, name) {
  await app.field('Your name').fill(name);
  await app.page.keyboard.press('Enter');
}

for (const name of LESSONS) {
  test(`the lesson “${name}” is given with PageDown alone, and nothing is cut off`, async ({ open, page }) => {
    test.slow();
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await open(`?present#lesson=${name}`);
    const place = page.locator('.place-in-lesson');
    const count = Number((await place.textContent()).split(' of ')[1]);
    const seen = new Set();
    // The last scene is over when further presses change nothing.
    for (let presses = 0, idle = 0, before = ''; idle < 4; presses++) {
      expect(presses).toBeLessThan(400);
      const at = await place.textContent();
      seen.add(at);
      await expect.poll(() => unreadable(page), { message: `scene ${at}`, timeout: 5000 }).toEqual([]);
      const shown = await page.locator('main').innerText();
      idle = at === `${count} of ${count}` && shown === before ? idle + 1 : 0;
      before = shown;
      await page.keyboard.press('PageDown');
      await page.waitForTimeout(idle ? 250 : 60);
    }
    expect(seen.size).toBe(count);
  });
}

const SHEET = `---
solutions: hidden
practice-nets: by-name
---
# Week 1
## A run
[Task](#exercise=run)
\`\`\`petri
t: a -> b
init: 2 a
target: 2 b
\`\`\`
## Mend
[Task](#exercise=mend&goal=live&locked=t)
## Your own
[Task](#practice=1&exercise=trap)`;

test('two students do a sheet, and it is marked beside bad hand-ins', async ({ open, browser, page }) => {
  const [ada, bob] = [await open(textLink(SHEET), await browser.newPage()), await open(textLink(SHEET), await browser.newPage())];
  const bobsName = '=SUM(A1) <img src=x>';
  for (const [app, name, run, said] of [[ada, 'Ada', 't^2', RIGHT], [bob, bobsName, 't', /right so far/]]) {
    await app.answer(run, said);
    await expect(app.button('Show me')).toHaveCount(0);
    await goTo(app, 3);
    await expect(app.page.getByText('Type your name first')).toBeVisible();
    await sign(app, name);
    await expect(app.task).toHaveText('A trap');
  }
  expect(await ada.page.locator('svg.net').innerHTML()).not.toBe(await bob.page.locator('svg.net').innerHTML());

  await goTo(ada, 2);
  await ada.press('Check');
  await expect(ada.feedback).toContainText('“Live” fails. After t, t');
  await ada.paste('t: a -> b\nu: b -> a\ninit: 2 a');
  await ada.press('Check');
  await expect(ada.feedback).toContainText(RIGHT);
  await ada.page.reload();
  await goTo(ada, 1);
  await expect(ada.field('Your answer')).toHaveValue('t^2');
  await ada.press('Hand in');
  await expect(ada.page.getByRole('dialog')).toContainText('You have answered 2 of 3');
  const adas = (await ada.download(() => ada.press('Download the file'))).toString();
  await bob.press('Hand in');
  const link = await bob.page.getByRole('textbox', { name: 'Link' }).inputValue();

  const teacher = await open(textLink(SHEET));
  await teacher.field('Files to open').setInputFiles([
    file('ada.json', adas),
    file('doctored.json', adas.replace('Ada', 'Eve')),
    file('cut.json', adas.slice(0, 60)),
    file('photo.png', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0xff, 0, 0xfe])),
  ]);
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((text) => navigator.clipboard.writeText(text), link);
  await page.keyboard.press('ControlOrMeta+v');
  await expect(page.locator('.marking-state')).toHaveText(/Marked 2 of 5/);
  await expect(page.locator('.marks tbody tr')).toHaveText(['Ada✓✓–2', /^Eve.*changed after/, /^cut.json.*damaged/, /^photo.png./, `${bobsName}✕––0`]);
  const csv = (await teacher.download(() => teacher.press('Download CSV'))).toString().split('\r\n');
  expect([csv[1], csv[5]]).toEqual(['"Ada","ada.json",1,1,0,2,""', `"'${bobsName}","a pasted link",0,0,0,0,""`]);
});

test('a lesson is built with no typing, saved, and shared', async ({ open, page, context }) => {
  const app = await open('#example=ferry');
  await app.stepTo(2);
  await app.inMenu('Nets', () => app.button('Add this scene').click());
  await app.press('Go on');
  await open('#example=lamp&exercise=trap');
  await expect(app.task).toHaveText('A trap');
  await app.inMenu('Nets', () => app.button('Add this scene').click());
  await page.getByRole('link', { name: 'Open the lesson' }).click();
  await expect(heading(app)).toHaveText('The ferry');
  await expect(app.counter).toContainText('Iteration 2');
  await app.press('Teach');
  await page.getByRole('checkbox', { name: 'Hide “Show me”' }).check();
  await page.reload();
  await app.press('Share');
  const other = await open(await page.getByRole('textbox', { name: 'Link' }).inputValue(), await context.newPage());
  await other.press('Next scene');
  await expect(other.button('Hint')).toBeVisible();
  await expect(other.button('Show me')).toHaveCount(0);
});

test('a pasted lesson opens, and its text stays text', async ({ open, page }) => {
  const app = await open();
  await app.paste('## <b>One</b>\n[n](#example=lamp) <script>throw 1</script> ![far](https://example.org/a.png) [j](javascript:alert(1))');
  await expect(page.locator('.scene')).toHaveText('<b>One</b>n <script>throw 1</script> far j');
  await expect(page.locator('.scene :is(a, img, script)')).toHaveCount(0);
  await app.press('Examples');
  await page.getByRole('link', { name: 'Searching backward' }).click();
  await expect(heading(app)).toHaveText('A staircase');
});
