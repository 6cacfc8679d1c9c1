import { expect, sharedFile, test, textLink } from './fixtures.js';

const upload = (app, files) => app.page.locator('input[type=file]').setInputFiles(files);

test('a net and its formula are dropped together, in any encoding', async ({ open, page }) => {
  const app = await open();
  const files = {
    'net.formula': [...Buffer.from('AG cafe\u0301 <= 1')],
    'net.lola': [...Buffer.from('\uFEFFPLACE a, café;\r\nMARKING a: 2;\r\nTRANSITION t CONSUME a; PRODUCE café;', 'utf16le')],
  };
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of Object.entries(all)) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, files);
  await app.editor.dispatchEvent('drop', { dataTransfer });
  await expect(app.question).toHaveText('Can café ever hold 2 tokens?');
  await app.press('Run');
  await expect(app.status).toHaveText(/\(unsafe\)/);
});

test('real files open with their positions and warnings, or are refused with their cause', async ({ open, page }) => {
  const app = await open();
  await upload(app, sharedFile('formats/pnml/prom-data-net.pnml'));
  await expect(page.locator('.node')).toHaveCount(17 + 21);
  await expect(page.locator('.verdict')).toContainText('data guards are ignored');
  await expect(app.status).toContainText('no target');
  await app.press('Use the final marking');
  await app.press('Run');
  await expect(app.status).toHaveText(/\(unsafe\)/);
  await upload(app, sharedFile('formats/pnml/epnk-illegal-cyclic-refs.pnml'));
  await expect(page.locator('.text-error')).toContainText(/line \d+, column \d+: .*cyclic/);
  await upload(app, ['model.pnml', 'UpperBounds.xml'].map((name) => sharedFile(`formats/mcc/PGCD-PT-D02N005/${name}`)));
  await expect(page.getByText('The bound of p1_2 is 16.')).toBeVisible();
});

test('transitions that a file puts on one point are drawn apart', async ({ open, page }) => {
  const app = await open();
  await upload(app, sharedFile('formats/pnml/woped-LoanApplication.pnml'));
  await expect(app.status).toContainText('no target');
  const positions = await page.locator('.node').evaluateAll((nodes) => nodes.map((node) => node.getAttribute('transform')));
  expect(positions.length).toBeGreaterThan(20);
  expect(new Set(positions).size).toBe(positions.length);
});

test('a large net shows a neighbourhood, and is decided', async ({ open, page }) => {
  const app = await open();
  await upload(app, sharedFile('corpus/bug_tracking/net.spec'));
  await expect(page.locator('.canvas-foot')).toContainText('27370 transitions');
  expect(await page.locator('.node').count()).toBeLessThan(60);
  await app.field('Target').fill('x0_CLOSED_q8');
  await app.field('Target').press('Enter');
  await app.press('Run');
  await expect(app.status).toHaveText(/\(safe\)/);
});

test('names stay text in the page and in every export', async ({ open, page }) => {
  const app = await open(textLink('"\\\\input": "<script>alert(1)</script>" -> b\ninit: "<script>alert(1)</script>" = 1\ntarget: b'));
  await app.press('Run');
  await expect(app.status).toContainText('firing \\input');
  await expect(page.locator('main script')).toHaveCount(0);
  for (const name of ['Net', 'Plane', 'Growth']) {
    const svg = (await app.exported(`${name} as SVG`)).toString();
    expect(svg).toMatch(/^<svg[^>]*xmlns=.*stroke="rgb/s);
    expect(svg).not.toContain('<script');
    const png = await app.exported(`${name} as PNG`);
    expect([png.subarray(1, 4).toString(), png.length > 3000]).toEqual(['PNG', true]);
  }
  expect((await app.exported('Net as SVG')).toString()).toContain('&lt;script&gt;');
  expect((await app.exported('TikZ')).toString()).toContain('\\textbackslash{}input');
  expect((await app.exported('PNML')).toString()).toContain('&lt;script&gt;');
  await expect(app.alert).toContainText('PNML holds no target');
  expect((await app.exported('Search as SMT-LIB formula')).toString()).toContain('(check-sat)');
  expect(JSON.parse(await app.exported('Search as JSON trace'))).toMatchObject({ verdict: 'unsafe', iterations: [{ added: [{ b: 1 }] }, {}] });
});
