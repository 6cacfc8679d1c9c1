import { PUMP, expect, test, textLink } from './fixtures.js';

async function practise(open, fragment, ...choices) {
  const app = await open(fragment);
  await app.show('Your turn');
  for (const choice of choices) await app.press(choice);
  return app;
}

const badge = (app, text) => app.page.locator('svg.net .badge', { hasText: text });

test('the next iteration: a wrong, an incomplete and a right answer, and which stay', async ({ open }) => {
  const app = await practise(open, textLink(PUMP));
  await app.answer('p1 + 2 p4, p2 + p3 + p4', /Not quite.*t3 needs 2 in p3, which holds 1/);
  await expect(badge(app, 'too few')).toBeVisible();
  await app.answer('p1 + 2 p4', /not all.*You missed the predecessor of p2 \+ 2 p4 under t3/);
  await app.answer('(0,1,2,1), 2 p4 + p1', /^Right/);
  for (const name of ['Next task', 'Skip this task', 'Skip this task']) await app.press(name);
  await expect(app.task).toHaveText('Iteration 2: which stay?');
  for (const name of ['p1 + 2 p3 + p4', 'p1 + p3 + p4', 'p2 + 4 p3', 'Check']) await app.press(name);
  await expect(app.feedback).toContainText('p1 + 2 p3 + p4 is above p1 + p3 + p4');
  for (const name of ['p1 + 2 p3 + p4', 'Check']) await app.press(name);
  await expect(app.feedback).toContainText(/^Right/);
});

test('what is pruned, and weights that show it', async ({ open }) => {
  const app = await open('#example=ferry&exercise=pruning');
  await app.answer('2 west + 3 east + boat_e', /is not pruned\. From the start, firing/);
  await app.answer('(4, 2, 1, 0)', /^Right/);
  await app.press('Next task');
  await app.answer('boat_w', /return raises your sum by 1/);
  await expect(badge(app, '+1')).toBeVisible();
  await app.answer('3 boat_e + 3 boat_w', /^Right.*starts at 3 and never grows/);
});

test('the next node, with hints, and progress that survives a reload and goes into a link', async ({ open, context }) => {
  const app = await practise(open, textLink(PUMP), 'Next node');
  await app.answer('p2 + w p3', /Not quite.*p3 is not ω/);
  await app.answer('p2 + p3', /^Right/);
  await app.press('Next task');
  await app.press('Hint');
  await app.answer('(1,0,1,0)', /You missed that p3 becomes ω.*t1 t2 can be repeated/);
  await app.page.reload();
  await app.press('Share');
  const link = await app.page.getByRole('dialog').getByRole('textbox', { name: 'Link' }).inputValue();
  const other = await open(link, await context.newPage());
  await expect(other.page.getByText(/Task 2 of \d+, 1 solved/)).toBeVisible();
  await expect(other.page.getByText('Compare the result with each node')).toBeVisible();
  await expect(other.feedback).toContainText('You missed that p3');
  await other.answer('(1, 0, omega, 0)', /^Right/);
  await expect(other.node('p3')).toHaveAccessibleName(/ω/);
});

test('a run, typed or fired on the net', async ({ open }) => {
  const app = await practise(open, textLink(PUMP), 'Find a run');
  await app.answer('t1 t3', /Firing 2 is not possible: t3 needs 2 in p3/);
  await app.press('Fire on the net');
  for (const name of ['t1', 't2', 't1', 't3']) await app.node(name).click();
  await expect(app.field('Your answer')).toHaveValue('t1 t2 t1 t3');
  await app.press('Check');
  await expect(app.feedback).toContainText('the target needs 1 more in p4');
  await app.answer('t1 (t2 t1) * 3 t3 t3', /^Right/);
});

for (const [name, wrong, why, right] of [
  ['Place invariant', 'p1 + p2 + p3', /t1 raises your sum by 1/, '(2, 2, 0, 0)'],
  ['Siphon', 'p1', /t2 puts a token into p1, but takes none/, '{p1, p2}'],
  ['Trap', 'p3', /t3 takes a token from p3, but puts none/, 'p3, p4'],
]) {
  test(`${name}: a wrong and a right answer, and "Show me"`, async ({ open }) => {
    const app = await practise(open, textLink(PUMP), 'Structure', name);
    await app.answer(wrong, why);
    await app.answer(right, /^Right/);
    await app.press('Show me');
    await expect(app.feedback).toContainText('One right answer');
  });
}

test('a transition invariant: a wrong and a right answer', async ({ open }) => {
  const app = await open('#example=mutex&exercise=transition-invariant');
  await app.answer('enter', /leave 1 more in critical/);
  await app.answer('enter + leave', /^Right/);
});

test('an exercise that does not apply offers a practice net, and the own net is not lost', async ({ open, page }) => {
  const app = await open('#example=ferry');
  await app.paste('# Mine\nt: a -> b\ninit: a\ntarget: 2 b');
  await app.show('Your turn');
  await app.press('Find a run');
  await expect(page.getByText('No run gets to this net')).toBeVisible();
  const address = page.url();
  await app.press('Another one');
  await expect(app.editor).toContainText('# Practice net');
  await app.press('Back to your net, “Mine”');
  await expect(app.editor).toContainText('t: a -> b');
  await expect(page).toHaveURL(address);

  await app.press('Another one');
  await app.press('Show me');
  const text = await app.editor.innerText();
  await page.reload();
  await expect(app.feedback).toContainText('covers the target');
  await expect(app.editor).toHaveText(text, { useInnerText: true });
  expect(await page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes('.net.')).length)).toBe(1);
  await page.goBack();
  await expect(app.editor).toContainText('t: a -> b');
});

test('an answer is shown as it is read, and two readings are asked about', async ({ open, page }) => {
  const app = await practise(open, textLink(PUMP));
  await app.field('Your answer').fill('1 0 0 2');
  await expect(page.locator('.echo')).toHaveText('Read as 1 marking: p1 + 2 p4');
  await app.answer('p1, 2 p4', /two ways/);
  await app.press('p1 + 2 p4');
  await expect(app.feedback).toContainText('right so far');
});

test('a property is guessed and backed, and a task of mending is set', async ({ open, page }) => {
  const app = await open('#example=two-locks&exercise=property&task=3');
  await app.answer('no', /Now add a run that gets stuck/);
  await app.answer('no: ann_takes bob_takes', /^Right.*nothing can fire/);
  await app.press('Mend');
  await page.getByText('Set the task').click();
  await app.field('Conditions').fill('never ann_waits');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('group', { name: 'Must hold' })).toContainText('Never ann_waits');
  await app.press('Check');
  await expect(app.feedback).toContainText('The run ann_takes gets there');
});

test('exercises on a prefix show it so far, and are listed only for a net that suits them', async ({ open }) => {
  const app = await practise(open, '#example=ferry');
  const listed = app.page.getByRole('group', { name: 'Exercise' }).getByRole('button');
  await expect(listed.last()).toHaveText('Mend');

  await practise(open, '#example=two-locks', 'Prefix');
  const picture = app.page.getByRole('img', { name: /^The prefix so far/ });
  await expect(picture).not.toContainText('ann_takes');
  await app.answer('ann_takes; ann_writes', /Not quite.*no condition in ann_waits/);
  await app.answer('ann_takes; bob_takes', /^Right/);
  await app.press('Next task');
  await expect(picture).toContainText('e2 bob_takes');

  for (const name of ['Cut-off?', 'Skip this task', 'Skip this task']) await app.press(name);
  await expect(picture).toContainText('e3 ann_writes');
  await expect(picture).not.toContainText('cut-off');
  await app.answer('yes: start', /^Right.*which the start had first/);

  await app.press('Concurrent?');
  await app.answer('no: conflict', /Not quite.*in either order/);
  await app.answer('yes', /^Right/);
});
