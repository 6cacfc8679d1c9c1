import { expect, sharedFile, test, textLink } from './fixtures.js';

const STORY = 't1: p1 -> p2 + p3\nt2: p2 -> p1\nt3: 2 p3 -> p4\ninit: (1,0,0,0)';

/** Opens the tab, and gives the row of each property. */
async function properties(app) {
  await app.show('Properties');
  return (name) => app.page.getByRole('list', { name: 'Answers' }).getByRole('listitem').filter({ has: app.button(name) });
}

const lit = (app) => app.page.locator('svg.net .node:is(.weights, .siphon, .trap) .name');

test('a net with no target is unbounded by a loop that replays, and cannot deadlock', async ({ open }) => {
  const app = await open(textLink(STORY));
  const row = await properties(app);
  await expect(row('Bounded')).toContainText('unbounded because t1 t2 can be repeated');
  await expect(row('Bounded')).toContainText('p4: unbounded');
  await expect(row('Deadlock-free')).toContainText(/yes.*complete coverability graph/);
  await expect(row('Reversible')).toContainText('✕ no');
  await expect(row('Sound')).toHaveCount(0);

  await app.press('Bounded');
  await expect(lit(app)).toHaveCount(3);
  await row('Bounded').getByRole('button', { name: 'Replay' }).click();
  for (let move = 0; move < 3; move++) for (const name of ['t1', 't2']) await app.node(name).click();
  await expect(app.node('p3')).toHaveAccessibleName(/tokens: 3/);
  const proof = await app.certificate();
  expect(proof).toMatchObject({ verdict: 'unbounded', places: ['p3'] });
});

test('invariants, siphons and the matrix light up, and an edit renews the answers', async ({ open, page }) => {
  const app = await open('#example=two-locks');
  const row = await properties(app);
  await expect(row('Deadlock-free')).toContainText('After ann_takes, bob_takes: no transition is enabled');
  await app.show('Structure');
  await page.getByRole('group', { name: 'Place invariants' }).getByRole('button', { name: 'pen + ann_waits = 1' }).click();
  await expect(lit(app)).toHaveCount(2);
  await page.getByRole('group', { name: 'Minimal siphons' }).getByRole('button', { name: '{pen, paper}' }).click();
  await expect(page.locator('svg.net .node.siphon')).toHaveCount(2);
  await expect(app.why).toContainText('stay empty');
  await page.getByRole('table', { name: 'Incidence matrix' }).getByRole('button', { name: 'ann_takes' }).click();
  await expect(page.locator('svg.net .badge')).toHaveText(['−1', '−1', '+1']);
  await page.keyboard.press('Escape');
  await expect(lit(app)).toHaveCount(0);

  await app.show('Overview');
  await app.paste('a -> b\nb -> a\ninit: a');
  await expect(row('Deadlock-free')).toContainText('✓ yes');
});

test('a workflow is asked whether it is sound', async ({ open }) => {
  const row = await properties(await open('#example=order'));
  await expect(row('Sound')).toContainText(/no.*After accept, cancel.*leaves a token behind in to_pack/);
});

test('on a large net the quick answers do not wait for the slow ones', async ({ open, page }) => {
  const file = sharedFile('contest/GPPP-PT-C0001N0000000100.pnml');
  const app = await open();
  await page.locator('input[type=file]').setInputFiles(file);
  await expect(app.node('ATP')).toHaveCount(1);
  const row = await properties(app);
  await expect(row('1-safe')).toContainText('✕ no');
  await expect(row('Live')).toContainText('Working…');
});
