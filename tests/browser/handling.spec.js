// The habits of a drawing program.
import { expect, test, textLink } from './fixtures.js';
import { at, centre, drag } from './pointer.js';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const nodes = (page) => page.locator('.node');
const label = (page, name) => page.locator('svg.net .name', { hasText: new RegExp(`^${name}`) });
const choose = (page, name) => page.getByRole('menuitem', { name }).click();
const control = async (page, letters) => {
  for (const letter of letters) await page.keyboard.press(`ControlOrMeta+${letter}`);
};

async function typeIn(page, field, text) {
  await expect(page.getByLabel(field)).toBeFocused();
  await page.keyboard.type(text);
}

async function pasteText(page, text) {
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await control(page, 'v');
}

async function expectAllInView(page) {
  for (const node of await page.locator('.node .body').all()) await expect(node).toBeInViewport({ ratio: 1 });
}

test('nodes are copied, pasted, cut and duplicated, and each step is undone', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.editor.dblclick();
  await page.mouse.click(...(await at(app, 'west')));
  await app.node('cross').click({ modifiers: ['Shift'] });
  await control(page, 'cv');
  await expect(app.editor).toContainText('cross2: 2 west2 ->');
  await expect(app.editor).toContainText('west2 = 5');
  await expect(app.node('west2')).toBeFocused();
  await control(page, 'd');
  await expect(app.editor).toContainText('cross3: 2 west3 ->');
  await expectAllInView(page);
  await control(page, 'ax');
  await expect(nodes(page)).toHaveCount(0);
  for (const count of [10, 8, 6]) {
    await app.press('Undo');
    await expect(nodes(page)).toHaveCount(count);
  }
  await expect(app.button('Undo')).toBeDisabled();

  const other = await open('#example=smelter', await page.context().newPage());
  const own = await nodes(other.page).count();
  await control(other.page, 'v');
  await expect(nodes(other.page)).toHaveCount(own + 10);
  await expect(other.editor).toContainText('cross: 2 west + boat_w -> 2 east + boat_e');
  await expectAllInView(other.page);
});

test('a pasted net opens with a way back, and other text changes nothing', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.stepTo(1);
  await pasteText(page, 'eggs, milk');
  await expect(app.alert).toContainText('not a net');
  await expect(app.counter).toContainText('Iteration 1');
  await expect(app.button('Undo')).toHaveCount(0);
  await pasteText(page, 'tr burn coal -> ash');
  await expect(app.node('burn')).toBeVisible();
  await expect(app.alert).toContainText('Undo brings');
  await app.press('Undo');
  await expect(app.editor).toContainText('# The ferry');
  await expect(app.alert).toBeEmpty();
});

test('a double-click renames in place, on a node or its label, and fires no shortcut', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await page.mouse.dblclick(...(await centre(label(page, 'west'))));
  await typeIn(page, 'New name', 'east\n');
  await expect(app.alert).toContainText('is taken');
  await control(page, 'a');
  await page.keyboard.type('pft?a\n');
  await expect(app.node('pft?a')).toBeFocused();
  await expect(app.button('Select')).toHaveAttribute('aria-pressed', 'true');

  await app.press('Place');
  await page.mouse.dblclick(...(await centre(label(page, 'cross'))));
  await typeIn(page, 'New name', 'never');
  await page.keyboard.press('Escape');
  await page.mouse.dblclick(...(await at(app, 'return')));
  await typeIn(page, 'New name', 'back');
  await app.editor.click();
  await expect(app.editor).toContainText('back: boat_e -> boat_w');
  await expect(app.editor).toContainText('cross: 2 pft?a');
  await expect(nodes(page)).toHaveCount(6);
});

test('the context menu opens by right click and by key, but not after a pan', async ({ open, page }) => {
  const app = await open(textLink('t: a -> b\nlayout: a 0 0, t 140 0, b 280 0'));
  const [[left], [x, y]] = [await at(app, 'a'), await at(app, 't')];
  await page.mouse.click((left + x) / 2, y, { button: 'right' });
  await choose(page, 'Set the weight');
  await typeIn(page, 'New weight', '3\n');
  await expect(app.editor).toContainText('t: 3 a -> b');
  await app.node('b').click({ button: 'right' });
  await choose(page, 'Copy');
  await page.mouse.click(x, y + 130, { button: 'right' });
  await choose(page, 'Paste');
  await expect(app.node('b2')).toBeFocused();
  expect((await at(app, 'b2'))[1]).toBeGreaterThan(y + 100);

  await page.keyboard.press('Shift+F10');
  await expect(page.getByRole('menuitem', { name: 'Rename' })).toBeFocused();
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(app.node('b2')).toHaveAccessibleName('Place b2, tokens: 1');
  await expect(app.node('b2')).toBeFocused();

  await page.mouse.move(x, y - 100);
  await page.mouse.down({ button: 'right' });
  await page.mouse.move(x + 60, y - 100, { steps: 3 });
  await page.mouse.up({ button: 'right' });
  expect((await at(app, 't'))[0]).toBeCloseTo(x + 60, -1);
  await expect(page.getByRole('menu')).toHaveCount(0);
});

test('a menu opens over the drawing that is there, and does not make it anew', async ({ open, page }) => {
  const app = await open(textLink('t: a -> b'));
  const node = await app.node('b').elementHandle();
  await node.click({ button: 'right' });
  await expect(page.getByRole('menu')).toBeVisible();
  expect(await node.evaluate((element) => element.isConnected)).toBe(true);
});

test('edits leave the camera still, and a dropped node lands beside another', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await expectAllInView(page);
  await app.node('east').click();
  const before = await at(app, 'west');
  await page.keyboard.press('Delete');
  await expect(nodes(page)).toHaveCount(5);
  await app.press('Undo');
  await app.node('east').click();
  expect(await at(app, 'west')).toEqual(before);
  await drag(page, await at(app, 'east'), before);
  await expect(app.editor).toContainText('east 60 0');
  await page.setViewportSize({ width: 800, height: 600 });
  await expectAllInView(page);
});

test('a notice stands beside its cause, and goes away', async ({ open, page }) => {
  await page.clock.install();
  const app = await open('#example=ferry');
  await app.press('Arc');
  const [x, y] = await at(app, 'east');
  await drag(page, await at(app, 'west'), [x, y]);
  const [noticeX, noticeY] = await centre(page.locator('.notice'));
  expect(Math.hypot(noticeX - x, noticeY - y)).toBeLessThan(80);
  await page.clock.runFor(15_000);
  await expect(app.alert).toBeEmpty();
});

test('the editor completes names and keywords, but Enter keeps a new name', async ({ open, page }) => {
  const app = await open(textLink('t: boat -> bank\n'));
  const options = page.getByRole('option');
  await app.editor.click();
  await control(page, ['End']);
  await page.keyboard.type('u: bank -> b');
  await expect(options).toHaveText(['boat', 'bank']);
  await page.keyboard.type('\nta');
  await expect(options).toHaveText(['target: ']);
  await page.keyboard.press('Tab');
  await page.keyboard.type('bo');
  await options.getByText('boat').click();
  await expect(app.editor).toContainText('u: bank -> btarget: boat');
  await expect(app.editor).toBeFocused();
});

test('the Target field completes, and answers as one types', async ({ open, page }) => {
  const app = await open(textLink('tr t boat -> bank\npl boat (1)'));
  const feedback = page.locator('.target-bar .feedback');
  await app.field('Target').pressSequentially('ban');
  await expect(feedback).toContainText(/ban\b.*bank/);
  await expect(page.getByRole('option')).toHaveText(['bank']);
  await page.keyboard.press('Tab');
  await expect(feedback).toContainText('Press Enter');
  await page.keyboard.press('Enter');
  await app.press('Run');
  await expect(app.status).toContainText(/unsafe/i);
});

test.describe('on a phone', () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test('the net stays put while its fields and hints come and go', async ({ open, page }) => {
    const app = await open();
    await app.press('New');
    await expect(nodes(page)).toHaveCount(0);
    const [x, y] = await centre(page.locator('svg.net'));
    await page.touchscreen.tap(x - 100, y);
    await expect(app.field('Name')).toHaveValue('p1');
    await app.button('Transition').tap();
    await page.touchscreen.tap(x, y);
    await expect(app.field('Name')).toHaveValue('t1');
    await app.button('Select').tap();
    await page.touchscreen.tap(x + 100, y);
    await expect(app.field('Name')).toHaveCount(0);
    const [left, top] = await at(app, 'p1');
    expect(Math.hypot(left - (x - 100), top - y)).toBeLessThan(20);
  });

  test('a long press opens the menu', async ({ open, page }) => {
    const app = await open('#example=ferry');
    await app.button('Net').tap();
    await expect(app.node('east')).toBeInViewport();
    await page.waitForTimeout(200);
    const [x, y] = await at(app, 'east');
    const finger = await page.context().newCDPSession(page);
    await finger.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
    await expect(page.getByRole('menu')).toBeInViewport({ ratio: 1 });
    await finger.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await page.getByRole('menuitem', { name: 'Duplicate' }).tap();
    await expect(app.node('east2')).toBeInViewport();
  });
});

test('the first click with the Arc tool starts an arc, whatever was picked before', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await page.mouse.click(...(await at(app, 'return')));
  await app.press('Arc');
  for (const name of ['west', 'return']) await page.mouse.click(...(await at(app, name)));
  await expect(app.editor).toContainText(/return: (west \+ boat_e|boat_e \+ west) -> boat_w(?! \+)/);
});
