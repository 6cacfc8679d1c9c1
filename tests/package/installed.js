// Installs the packed package in an empty folder outside the checkout, as a user would.
// scripts/test names the package in TARBALL, and the command line in PETRICOVER.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const { TARBALL, PETRICOVER } = process.env;
assert.ok(TARBALL && PETRICOVER, "run these tests with 'scripts/test --npm'");

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const folder = mkdtempSync(join(tmpdir(), 'petricover-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

write('package.json', '{ "private": true, "type": "module" }');
execFileSync('npm', ['install', '--offline', '--no-audit', '--no-fund', TARBALL], { cwd: folder });

export const { open, PetricoverError } = await import(pathToFileURL(write('use.js', "export * from 'petricover';")));

/** The lines that a program prints. It must end by itself. */
export const runInNode = (...args) =>
  execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 120_000 }).trim().split('\n');

/** The first JavaScript block of a page, and the lines that its comments say it prints. */
export function example(page) {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(inProject(page), 'utf8'));
  const printed = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map((match) => match[1]);
  assert.ok(printed.length > 0, `the example in ${page} shows no output`);
  return { code, printed };
}

/** The plain backward search needs four thousand million iterations for this. */
export const ENDLESS = 'grow: a -> a + b\ninit: a\ntarget: b >= 4000000000';
