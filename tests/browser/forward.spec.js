import { PUMP, expect, test, textLink } from './fixtures.js';

const cards = (app) => app.page.getByRole('group', { name: 'Graph' }).getByRole('button');
const chosen = (app) => cards(app).and(app.page.locator('[aria-pressed=true]'));

test('the coverability graph grows, explains its ω, and replays the run to a node', async ({ open }) => {
  const app = await open(textLink(PUMP));
  await app.show('Forward');
  await expect(cards(app)).toHaveCount(1);
  await app.press('Step');
  await app.page.keyboard.press('ArrowRight');
  await expect(cards(app)).toHaveCount(3);
  await expect(app.why).toContainText('ω in p3: firing t1, t2 leads from the ancestor p1');

  await app.press('Run');
  await expect(app.why).toContainText(/complete, with 6 nodes and 10 edges.*cannot deadlock/);
  await expect(app.status).toContainText('unsafe');
  await app.press('Vectors');
  await cards(app).filter({ hasText: 'target' }).click();
  await expect(app.node('p3')).toHaveAccessibleName(/ω/);
  await app.page.reload();
  await expect(chosen(app)).toContainText('(0, 1, ω, ω)');

  await app.press('Replay this run');
  await expect(chosen(app)).toContainText('(1, 0, 0, 0)');
  await app.press('Next move');
  await expect(chosen(app)).toContainText('(0, 1, 1, 0)');
  expect(`${await app.exported('Graph as DOT')}`).toContain('n0 -> n1 [label="t1"]');
  expect(`${await app.exported('Graph as SVG')}`).toContain('(0, 1, ω, ω)');
  expect(`${(await app.exported('Graph as PNG')).subarray(1, 4)}`).toBe('PNG');
});

test('a deadlock is asked for in words, found, replayed, and marked in the graph', async ({ open }) => {
  const app = await open(textLink('left: a -> b\nright: a -> c\nback: b -> a\ninit: a\ntarget: deadlock'));
  await expect(app.question).toHaveText('Can the net get stuck?');
  await expect(app.button('Step')).toBeDisabled();
  await app.press('Run');
  await expect(app.status).toContainText('firing right gets there (unsafe)');
  await expect(app.button('Certificate')).toBeVisible();
  await app.press('Replay');
  await app.press('Next move');
  await expect(app.page.locator('.game')).toContainText('The target is reached');
  await app.press('Go forward');
  await app.press('Run');
  await expect(chosen(app)).toContainText('deadlock');
});

test('a large graph shows its bands and its size, and its count can be stopped', async ({ open }) => {
  const app = await open(textLink('a -> b\nb -> c\nc -> d\ninit: a = 100000'));
  await app.show('Forward');
  await app.press('Run');
  await expect(app.why).toContainText(/has \d{5,} nodes/);
  await app.press('Stop');
  await expect(app.why).toContainText('Run counts the rest');
  await expect(app.page.locator('.key')).toContainText(/\d{4} explored.*\d+ waiting/);
});
