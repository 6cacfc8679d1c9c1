// Pointing at the canvas.

export async function centre(locator) {
  // A busy page draws a moment later, and may replace the element meanwhile.
  let box;
  while (!box) {
    await locator.page().evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    box = await locator.boundingBox();
  }
  return [box.x + box.width / 2, box.y + box.height / 2];
}

export const at = (app, name) => centre(app.node(name).locator('.body'));

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 5 });
  await page.mouse.up();
}
