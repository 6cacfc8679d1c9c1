import { expect, test, textLink } from './fixtures.js';

const LINE = 'go: a -> b\nback: b -> a\non: b -> c\nend: c -> d\ninit: a\n';
const cards = (app, name) => app.page.getByRole('group', { name: 'Graph' }).getByRole('button', { name });
const choice = (app, name) => app.page.getByRole('combobox', { name });

test('a CTL claim is watched round by round, asked why, and kept over a reload', async ({ open }) => {
  const app = await open(textLink(`${LINE}claim home: AG EF a`));
  await app.show('Properties');
  await app.press('Watch');
  await expect(app.page.locator('.answer')).toHaveText('In no marking. So the claim fails.');
  await choice(app, 'Part').selectOption('EF a');
  await expect(app.question).toHaveText('Where does EF a hold?');
  await expect(cards(app, ': true')).toHaveCount(2);

  await app.press('Step');
  await expect(cards(app, ': in the set')).toHaveCount(1);
  await app.page.keyboard.press('ArrowRight');
  await expect(app.why).toContainText('1 marking joins');
  await cards(app, ': joined').click();
  await expect(app.why).toContainText('firing back leads to where a holds');
  await expect(app.page.locator('.chip.on-run')).toHaveCount(2);
  await app.page.reload();
  await expect(app.counter).toContainText('Round 1');
  await expect(app.why).toContainText('firing back');
  await choice(app, 'Watch').selectOption('No claim');
  await expect(app.counter).toContainText('4 explored');
});

test('a net with no CTL claim has nothing to watch, and its claim is an exercise', async ({ open }) => {
  const app = await open(textLink(`${LINE}claim: terminates`));
  await app.show('Forward');
  await expect(cards(app)).toHaveCount(1);
  await expect(choice(app, 'Watch')).toHaveCount(0);

  await app.show('Your turn');
  await app.press('Find a run');
  await expect(app.task).toHaveText('A run that breaks the claim');
  await app.answer('go (on)^w', 'does not return');
  await app.answer('loop go back', 'Right');
});
