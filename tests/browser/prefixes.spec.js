import { expect, test } from './fixtures.js';

const picture = (app) => app.page.getByRole('group', { name: 'Prefix' });
const events = (app) => picture(app).getByRole('button');

test('the prefix grows event by event, and a selected event shows how the others stand to it', async ({ open }) => {
  const app = await open('#example=philosophers');
  await app.show('Forward');
  await app.show('Prefix');
  await expect(picture(app).getByRole('heading')).toHaveText('In all, 9 events stand for 14 markings');
  await expect(app.why.getByRole('listitem')).toHaveText([/left1/, /left2/, /left3/]);
  await app.press('Step');
  await expect(events(app)).toHaveCount(1);
  await expect(app.why).toContainText('Next is left2');

  await app.press('Run');
  await expect(app.why).toContainText('Its companion is the start');
  await events(app).first().focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter']) await app.page.keyboard.press(key);
  await expect(app.why).toContainText('Its local configuration has 2 events: e1 and e4');
  await expect(events(app).nth(1)).toHaveAccessibleName('e2 left2, in conflict');
  await expect(app.node('eat1')).toHaveAccessibleName(/tokens: 1/);
  await app.page.reload();
  await expect(events(app).nth(3)).toHaveAttribute('aria-pressed', 'true');
  expect(`${await app.exported('Prefix as SVG')}`).toContain('cut-off, as the start');
  expect(`${await app.exported('Prefix as DOT')}`).toContain('c1 -> e1');
});

test('the order is a setting', async ({ open }) => {
  const app = await open('#example=peterson&view=prefix&events=99');
  await expect(events(app)).toHaveCount(20);
  await app.inMenu('Settings', () => app.page.getByRole('combobox', { name: 'Order' }).selectOption({ label: 'McMillan, by size' }));
  await expect.poll(() => events(app).count()).toBeGreaterThan(20);
});
