import { expect, test, textLink } from './fixtures.js';
import { at, centre, drag } from './pointer.js';

async function set(app, label, value) {
  await app.field(label).fill(value);
  await app.field(label).press('Enter');
}

test('a mutex is drawn from nothing with the pointer', async ({ open, page }) => {
  const app = await open();
  await app.press('New');
  const [x, y] = await centre(page.locator('svg.net'));
  await page.mouse.click(x - 180, y);
  await set(app, 'Name', 'idle');
  await set(app, 'Tokens', '1');
  await page.getByLabel('starts with any number').check();
  await page.mouse.click(x, y);
  await set(app, 'Name', 'lock');
  await set(app, 'Tokens', '1');
  const idle = await at(app, 'idle');
  const position = await app.node('idle').locator('..').getAttribute('transform');

  await app.press('Arc');
  await drag(page, idle, [x, y - 110]);
  await set(app, 'Name', 'enter');
  await drag(page, await at(app, 'enter'), [x + 180, y]);
  await set(app, 'Name', 'critical');
  await set(app, 'Target ≥', '2');
  await drag(page, await at(app, 'critical'), [x, y + 110]);
  await set(app, 'Name', 'leave');
  for (const [from, to] of [['lock', 'enter'], ['leave', 'lock'], ['leave', 'idle']]) {
    await drag(page, await at(app, from), await at(app, to));
  }

  await expect(app.node('idle').locator('..')).toHaveAttribute('transform', position);
  await expect(app.editor).toContainText('enter: idle + lock -> critical');
  await expect(app.editor).toContainText('leave: critical -> idle + lock');
  await expect(app.editor).toContainText('init: idle >= 1, lock = 1');
  await expect(app.status).toHaveText(/\(safe\)/);
  await drag(page, await at(app, 'leave'), await at(app, 'lock'));
  await expect(app.editor).toContainText('idle + 2 lock');
  await app.press('Run');
  await expect(app.status).toHaveText(/\(unsafe\)/);
});

test('a mutex is drawn from nothing by keyboard alone', async ({ open, page }) => {
  const app = await open();
  const keys = async (...all) => {
    for (const key of all) await page.keyboard.press(key);
  };
  const tabTo = async (locator, key = 'Tab') => {
    for (let presses = 0; presses < 60; presses++) {
      if (await locator.evaluate((element) => element === document.activeElement)) return;
      await keys(key);
    }
    throw new Error('Tab never reaches it');
  };
  const visit = async (name) => {
    await tabTo(page.locator('svg.net'), 'Shift+Tab');
    await tabTo(app.node(name));
  };
  const edit = async (name, ...fields) => {
    await visit(name);
    await keys('Enter');
    await expect(app.field('Name')).toBeFocused();
    for (const field of fields) {
      if (field) await page.keyboard.type(field);
      await keys('Tab');
    }
    await keys('Escape');
    await expect(page.locator('.node :focus')).toHaveCount(1);
  };

  for (const name of ['Nets', 'New']) {
    await tabTo(app.button(name));
    await keys('Enter');
  }
  await tabTo(page.locator('svg.net'));
  await keys('p', 'Enter', 'Enter', 'Enter', 't', 'Enter', 'Enter', 'a');
  for (const arc of ['p1 t1', 'p2 t1', 't1 p3', 'p3 t2', 't2 p1', 't2 p2']) {
    for (const end of arc.split(' ')) {
      await visit(end);
      await keys('Enter');
    }
  }
  await keys('v');
  await edit('p1', 'idle', '1', ' ');
  await edit('p2', 'lock', '1');
  await edit('p3', 'critical', '', '', '2');
  await expect(app.editor).toContainText('t1: idle + lock -> critical');
  await expect(app.editor).toContainText('t2: critical -> idle + lock');
  await expect(app.editor).toContainText('idle >= 1');
  await expect(app.status).toHaveText(/\(safe\)/);
});

test('moving keeps the run and the comments; box-select deletes; one undo serves canvas and text', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.stepTo(2);
  const [x, y] = await at(app, 'return');
  await drag(page, [x, y], [x, y + 45]);
  await expect(app.editor).toContainText('return 160 200');
  await expect(app.editor).toContainText('# The ferry');
  await expect(app.counter).toContainText('Iteration 2');

  const [left, top] = await at(app, 'boat_w');
  await drag(page, [left - 50, top - 35], [x + 50, y + 70]);
  await page.keyboard.press('Delete');
  await expect(app.editor).toContainText('cross: 2 west -> 2 east + boat_e');
  await app.editor.click();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.insertText('x -> y');
  await expect(page.locator('.node')).toHaveCount(7);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.locator('.node')).toHaveCount(4);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(app.editor).toContainText('return: boat_e -> boat_w');
  await app.press('Redo');
  await expect(page.locator('.node')).toHaveCount(4);
});

test('a click that leaves a changed field commits it and picks the next node', async ({ open }) => {
  const app = await open('#example=ferry');
  await app.node('west').locator('.body').click();
  await app.field('Name').fill('shore');
  await app.node('east').locator('.body').click();
  await expect(app.field('Name')).toHaveValue('east');
  await set(app, 'Tokens', '2');
  await expect(app.node('east')).toHaveAccessibleName('Place east, tokens: 2');
  await expect(app.node('shore')).toHaveAccessibleName('Place shore, tokens: 5');
});

test('the token game says when it is stuck, and when only fractions covered the target', async ({ open, page }) => {
  const app = await open('#example=ferry');
  const fire = async (names) => {
    for (const name of names.split(' ')) await app.node(name).locator('.body').click();
  };
  await app.press('Fire');
  await fire('cross return cross return');
  await expect(page.locator('.moves')).toContainText('No transition can fire.');
  await app.press('Fractions');
  await page.getByRole('combobox', { name: 'Fire' }).selectOption('the most possible');
  await fire('cross');
  await expect(page.locator('.moves')).toContainText('Covered with fractions');
});

test('the first drawn edit converts another format, says so, and can be undone', async ({ open }) => {
  const app = await open(textLink('tr t a -> b\npl a (1)'));
  await app.node('b').locator('.body').click();
  await set(app, 'Target ≥', '1');
  await expect(app.alert).toContainText('TINA .net text was converted');
  await expect(app.editor).toContainText('target: b >= 1');
  await app.press('Undo');
  await expect(app.editor).toContainText('tr t a -> b');
});

test('the token game fires whole and by fractions, and replays a witness', async ({ open, page }) => {
  const app = await open('#example=figure1');
  const fire = (name) => app.node(name).locator('.body').click();
  await app.press('Fire');
  await expect(page.locator('.node.enabled')).toHaveCount(1);
  await app.press('Fractions');
  await page.getByRole('combobox', { name: 'Fire' }).selectOption('by 1/3');
  await fire('t1');
  await page.getByRole('combobox', { name: 'Fire' }).selectOption('the most possible');
  await fire('t1');
  await fire('t1');
  await expect(app.node('p1')).toHaveAccessibleName('Place p1, tokens: 5/6');
  await app.press('Take the move back');
  await expect(app.node('p1')).toHaveAccessibleName('Place p1, tokens: 2/3');

  await open('#example=smelter');
  await app.press('Run');
  await app.press('Replay');
  for (let move = 0; move < 5; move++) await app.press('Next move');
  await expect(page.getByText('The target is covered.')).toBeVisible();
});

test.describe('by touch', () => {
  test.use({ hasTouch: true });

  test('nodes are added and joined by tapping', async ({ open, page }) => {
    const app = await open();
    await app.press('New');
    const [x, y] = await centre(page.locator('svg.net'));
    await page.touchscreen.tap(x - 100, y);
    await app.button('Transition').tap();
    await page.touchscreen.tap(x + 100, y);
    await app.button('Arc').tap();
    for (const name of ['t1', 'p1']) await page.touchscreen.tap(...(await at(app, name)));
    await expect(app.editor).toContainText('t1: -> p1');
  });
});
