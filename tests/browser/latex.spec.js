import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, inProject, test, textLink } from './fixtures.js';

test('every LaTeX export of the page compiles, whatever the names', async ({ open }) => {
  test.skip(Boolean(spawnSync('pdflatex', ['--version']).error) && !process.env.CI, 'needs pdflatex');
  const app = await open(textLink(readFileSync(inProject('tests/awkward-names.petri'), 'utf8')));
  await app.press('Run');
  await expect(app.status).toContainText(/unsafe/i);
  await app.show('Forward');
  await app.press('Run');
  await expect(app.why).toContainText('is complete');
  const fragments = [];
  for (const notation of ['Sums', 'Vectors']) {
    await app.press(notation);
    for (const name of ['TikZ', 'Tree as TikZ', 'Graph as TikZ', 'Table as LaTeX']) fragments.push(`${await app.exported(name)}`);
  }
  // With vectors, the places are named only by the line that gives their order.
  for (const fragment of fragments) expect(fragment).toContain('\\textbackslash{}stop');
  const needs = fragments.flatMap((fragment) => fragment.split('\n')[0].match(/\\\w+\{.*?\}/g));
  const file = test.info().outputPath('all.tex');
  writeFileSync(file, ['\\documentclass{article}', ...needs, '\\begin{document}', fragments.join('\n\\clearpage\n'), '\\end{document}'].join('\n'));
  const flags = ['-halt-on-error', '-interaction=nonstopmode', '-no-shell-escape'];
  const { status, stdout } = spawnSync('pdflatex', [...flags, 'all'], { cwd: dirname(file), encoding: 'utf8' });
  expect(status, stdout).toBe(0);
});
