import { expect, test, textLink } from './fixtures.js';

const LOCK = `a_ask: a_idle -> a_waits
a_enter: a_waits + lock -> a_in
a_leave: a_in -> a_idle + lock
b_enter: b_idle + lock -> b_in
b_leave: b_in -> b_idle + lock
init: a_idle + b_idle + lock
lane Ann: a_idle, a_waits, a_in
lane Bob: b_idle, b_in
`;

const rows = (page) => page.getByRole('list', { name: 'Claims' }).getByRole('listitem');

test('a claim is added by keyboard, fails, holds with the fairness that is offered, and is removed', async ({ open, page }) => {
  const app = await open(textLink(LOCK));
  await app.show('Properties');
  await expect(app.button('leads to')).toHaveCount(0);
  await app.field('Claim').fill('a_waits leads to a_inn');
  await expect(page.locator('.claim-field')).toContainText('column 18');
  await app.field('Claim').fill('a_waits');
  await app.press('leads to');
  await expect(app.field('Claim')).toBeFocused();
  await page.keyboard.type('a_in');
  await page.keyboard.press('Enter');
  await expect(rows(page)).toContainText(/fails.*Ann starves/);
  await expect(app.editor.locator('.syntax-keyword', { hasText: /claim|leads to/ })).toHaveCount(2);

  await app.press('Make a_enter strongly fair');
  await expect(rows(page)).toContainText('✓ holds');
  await expect(app.editor).toContainText('strongly fair: a_enter');
  await app.press('Remove the claim');
  await expect(rows(page)).toHaveCount(0);
});

test('a lasso is charted, goes round by itself, and is saved', async ({ open, page }) => {
  const app = await open(textLink(`${LOCK}claim served: a_waits leads to a_in`));
  const inRow = (name) => rows(page).getByRole('button', { name, exact: true });
  await inRow('Certificate').click();
  const proof = JSON.parse(await app.download(() => app.button('Download the file').click()));
  expect(proof).toMatchObject({ verdict: 'fails', witness: { steps: ['a_ask'], loop: ['b_enter', 'b_leave'] } });
  await page.keyboard.press('Escape');

  await inRow('Show the run').click();
  await expect(page.locator('.run-picture .endless')).toHaveText('repeats for ever');
  await expect(page.locator('.run-picture .starving')).toHaveCount(1);
  await page.getByRole('button', { name: /^3\. b_leave/ }).click();
  await app.press('Go round');
  await expect(page.locator('.moves')).toContainText('Round 3');
  await app.press('Pause');
  await expect(page.locator('.run-picture [aria-pressed="true"]')).toHaveCount(1);
});

test('the chart of a run that ends dead says why the claim fails', async ({ open, page }) => {
  const app = await open(textLink('win: a -> b\nlose: a -> c\ninit: a\nclaim: eventually b'));
  await app.show('Properties');
  await page.getByRole('list', { name: 'Claims' }).getByRole('button', { name: 'Show the run' }).click();
  await expect(app.why).toContainText('The net is dead after lose');
});
