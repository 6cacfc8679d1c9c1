// What a class waits for in the page: a slider's next net, and the marks of its homework.

/** @typedef {import('@playwright/test').Page} Page */
/** @typedef {(fragment: string) => Promise<{ page: Page }>} Open */

const STUDENTS = 100;
/** To the tasks of the built-in sheet that are typed. The last three are on each student's own net. */
const ANSWERS = new Map([
  [1, 'ore + 5 metal; 3 ore + 4 metal'],
  [2, '4 west + 2 boat_w + east'],
  [3, 'look look take take'],
  [4, 'permit + reading + 3 writing'],
  [5, 'pen, ann_waits'],
  [6, 'no: ann_takes bob_takes'],
  [8, 'p1 + p2'],
  [9, 't1 t2 t3'],
  [10, 'p1, p2'],
]);

/** From each move of the slider to the frame after its net is in the page. @param {Open} open */
export async function slowestSliderMove(open) {
  const { page } = await open('#example=ring');
  const times = [];
  for (let seats = 5; seats <= 12; seats++) {
    await page.waitForTimeout(1000);
    times.push(await page.locator('.slider input').evaluate(async (/** @type {HTMLInputElement} */ slider, seats) => {
      const started = performance.now();
      slider.value = `${seats}`;
      slider.dispatchEvent(new Event('input', { bubbles: true }));
      do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      while (document.querySelectorAll('svg.net .node').length !== 7 * seats);
      return performance.now() - started;
    }, seats));
  }
  await page.close();
  return Math.max(...times);
}

/** Each student gives the same answers, but for a net of their own that they have mended. @param {Open} open */
export async function markingSeconds(open) {
  const { page } = await open('#lesson=homework');
  const goTo = (/** @type {number} */ scene) => page.getByRole('button', { name: new RegExp(`^Scene ${scene}:`) }).click();
  const press = (/** @type {string} */ name) => page.getByRole('button', { name, exact: true }).click();
  const sign = async (/** @type {string} */ name) => {
    await page.getByLabel('Your name').first().fill(name);
    await page.keyboard.press('Enter');
  };
  await sign('Student');
  for (const [scene, answer] of ANSWERS) {
    await goTo(scene);
    await page.getByLabel('Your answer').fill(answer);
  }
  await goTo(7);
  const editor = page.getByRole('textbox', { name: 'Net text' });
  const mended = (await editor.innerText()).replace('cancel: to_bill', 'cancel: packed + to_bill');
  const files = [];
  for (let student = 1; student <= STUDENTS; student++) {
    await sign(`Student ${student}`);
    await editor.fill(`# Mended by student ${student}\n${mended}`);
    await press('Hand in');
    const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
    files.push({ name: `${student}.txt`, mimeType: 'text/plain', buffer: Buffer.from(link) });
    await press('Close');
  }
  await page.close();
  const teacher = (await open('#lesson=homework')).page;
  const started = performance.now();
  await teacher.getByLabel('Files to open').setInputFiles(files);
  await teacher.locator('.marks progress').waitFor();
  await teacher.getByText(`Marked ${STUDENTS} hand-ins.`).waitFor({ timeout: 120_000 });
  const seconds = (performance.now() - started) / 1000;
  await teacher.close();
  return seconds;
}
