import { PUMP, expect, test } from './fixtures.js';

test('a student takes one net through the graph, the properties, the table and an exercise', async ({ open, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const app = await open();
  await app.editor.click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type(PUMP);
  await expect(app.node('p4')).toBeVisible();

  await app.show('Forward');
  await app.press('Step');
  await app.press('Step');
  await expect(app.why).toContainText('ω in p3');
  await app.press('Run');
  await expect(app.why).toContainText(/complete.*cannot deadlock/);

  await app.show('Properties');
  const bounded = page.getByRole('listitem').filter({ has: app.button('Bounded') });
  await expect(bounded).toContainText('unbounded because t1 t2 can be repeated');
  await bounded.getByRole('button', { name: 'Replay' }).click();
  await app.press('Next move');
  await app.press('Next move');
  await expect(app.node('p3')).toHaveAccessibleName(/tokens: 1/);

  await app.show('Backward');
  await app.show('Table');
  await app.press('Vectors');
  await app.stepTo(1);
  await app.exportAs('Table', 'Copy LaTeX');
  await expect(page.getByText('Copied.')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/t3 & \$?\(0, 1, 2, 1\)/);

  await app.show('Your turn');
  await expect(app.task).toContainText('Iteration 2');
  await app.answer('(1,0,1,1)', /not all.*You missed/);
});
