// The page away from its site: as one file, and inside other pages.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { serve } from '../../scripts/lib/static-server.js';
import { expect, inProject, test, textLink } from './fixtures.js';
import { unreadable } from './readability.js';

const HOSTILE = '# </script></title><script>throw 1</script>\nt: "</script>" -> "<!--<script>"\ninit: 2 "</script>"\ntarget: 2 "<!--<script>"';

async function savePage(app, path) {
  await app.press('Export');
  writeFileSync(path, await app.download(() => app.press('Save as a page')));
  return pathToFileURL(path).href;
}

test('a saved page opens from a file while offline, runs its net, and saves itself again', async ({ open, browser }, info) => {
  let app = await open(textLink(HOSTILE));
  for (const name of ['first.html', 'second.html']) {
    const address = await savePage(app, info.outputPath(name));
    app = await open(address, await (await browser.newContext({ offline: true })).newPage());
    await expect(app.page).toHaveTitle('</script></title><script>throw 1</script>');
    await expect(app.editor).toContainText('t: "</script>" -> "<!--<script>"');
    await app.press('Run');
    await expect(app.status).toContainText('unsafe');
  }
  await app.press('Share');
  await expect(app.page.getByRole('dialog')).toContainText('works on this computer alone');
  await expect(app.button('Save as a page')).toBeVisible();
});

test('a lesson is saved as a page, without its answers', async ({ open, browser }, info) => {
  const app = await open('#lesson=homework');
  await app.answer('6 metal', /Not quite/);
  const saved = await open(await savePage(app, info.outputPath('lesson.html')), await browser.newPage());
  await expect(saved.page.locator('.scene h2')).toHaveText('Predecessors');
  await expect(saved.field('Your answer')).toHaveValue('');
});

test('the playground as one file is under 3.4 MB, and opens on the ferry', async ({ open }, info) => {
  const path = info.outputPath('petricover.html');
  execFileSync(process.execPath, [inProject('scripts/lib/single-file.js'), inProject('dist'), path]);
  await expect((await open(pathToFileURL(path).href)).question).toContainText('east');
  // The site's ceiling, and a third more for base 64.
  expect(statSync(path).size).toBeLessThan(3_400_000);
});

test('the site is under 2,500 kB gzipped', () => {
  const sizes = readdirSync(inProject('dist')).map((file) => gzipSync(readFileSync(inProject(`dist/${file}`))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2_500_000);
});

test('a clicker goes into an embed in reveal.js, through its search, and on to the next slide', async ({ open, page }, info) => {
  const app = await open('#example=ferry');
  await app.press('Share');
  await page.getByRole('dialog').getByLabel('Show').selectOption('The Tree');
  const snippet = await page.getByRole('textbox', { name: 'Embed' }).inputValue();
  const folder = info.outputPath('slides');
  mkdirSync(folder);
  for (const file of ['reveal.js', 'reveal.css']) copyFileSync(inProject(`node_modules/reveal.js/dist/${file}`), `${folder}/${file}`);
  writeFileSync(`${folder}/index.html`, `<!doctype html><link rel="icon" href="data:,"><link rel="stylesheet" href="reveal.css">
    <div class="reveal"><div class="slides"><section>Before</section><section>${snippet}</section><section>After</section></div></div>
    <script src="reveal.js"></script><script>Reveal.initialize({ transition: 'none' })</script>`);
  const slides = await serve(folder);
  await page.goto(slides.url);
  const [slide, counter] = [page.locator('section.present'), page.frameLocator('iframe').locator('.counter')];
  await expect(slide).toHaveText('Before');
  await page.keyboard.press('PageDown');
  await expect(counter).toContainText('Iteration 0');
  for (const iteration of [1, 2, 3, 4]) {
    await page.keyboard.press('PageDown');
    await expect(counter).toContainText(`Iteration ${iteration}`);
  }
  await page.keyboard.press('PageDown');
  await expect(slide).toHaveText('After');
  await page.keyboard.press('PageUp');
  await page.keyboard.press('PageUp');
  await expect(counter).toContainText('Iteration 3');
  await page.keyboard.press('Escape');
  await expect(page.locator('.reveal')).toHaveClass(/overview/);
  slides.close();
});

for (const [only, picture] of [['net', 'svg.net'], ['tree', '.diagram'], ['plane', '[data-plot=plane]'], ['graph', '.diagram']]) {
  test(`an embed shows the ${only} alone, dark and in large type`, async ({ open, page }) => {
    await page.setViewportSize({ width: 700, height: 500 });
    await open(`?embed&only=${only}&theme=dark&present#example=smelter`);
    await expect(page.locator('svg.net, .diagram, [data-plot], [role=tab], .why').filter({ visible: true })).toHaveCount(1);
    await expect(page.locator(picture)).toBeVisible();
    await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(22, 25, 31)');
    await expect.poll(() => unreadable(page)).toEqual([]);
  });
}
