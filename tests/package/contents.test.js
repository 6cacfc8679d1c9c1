// What is installed, and its first use in Node and from TypeScript.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { PETRICOVER, TARBALL, example, folder, inProject, open, runInNode, write } from './installed.js';

const MOST_BYTES = 1_500_000;

test('it is under 1,500 kB, has the version of the command line, and brings no other package', () => {
  assert.ok(statSync(TARBALL).size < MOST_BYTES, `it has ${statSync(TARBALL).size} bytes`);
  const version = spawnSync(PETRICOVER, ['--version'], { encoding: 'utf8' }).stdout.trim();
  assert.equal(basename(TARBALL), `${version.replace(' ', '-')}.tgz`);
  assert.deepEqual(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.')), ['petricover']);
});

for (const page of ['docs/package.md', 'npm/README.md']) {
  test(`the example in ${page} prints what it shows, and Node then ends`, () => {
    const { code, printed } = example(page);
    assert.deepEqual(runInNode(write('example.js', code)), printed);
    assert.deepEqual(runInNode('--input-type=module', '--eval', code), printed);
  });
}

test('the example works when bundled for Node', () => {
  const { code, printed } = example('docs/package.md');
  const outfile = join(folder, 'bundle.js');
  buildSync({ entryPoints: [write('example.js', code)], bundle: true, minify: true, platform: 'node', format: 'esm', outfile });
  assert.deepEqual(runInNode(outfile), printed);
});

function typeCheck(code, module, resolution) {
  const flags = ['--noEmit', '--strict', '--target', 'es2022', '--module', module, '--moduleResolution', resolution];
  const tsc = inProject('node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...flags, write('typed.ts', code)], { cwd: folder, encoding: 'utf8' });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: '' });
}

test('the types take a right use and refuse wrong ones', () => {
  typeCheck(readFileSync(inProject('tests/package/use.ts'), 'utf8'), 'nodenext', 'nodenext');
});

test('the types describe real results, and every format that is written', async () => {
  const typed = [];
  const add = (type, value) => typed.push(`(${JSON.stringify(value)}) satisfies api.${type};`);
  for (const name of ['ferry', 'printer', 'order', 'broken-mutex']) {
    const net = await open(readFileSync(inProject(`www/gallery/${name}.petri`), 'utf8'));
    const graph = await net.graph({ maxNodes: 20 });
    add('Graph', graph);
    add('GraphSize', await net.graph({ counts: true }));
    add('Bound', await net.bound(Object.keys(graph.nodes[0]), { certificate: true }));
    if (name !== 'broken-mutex') add('Prefix', await net.prefix({ maxEvents: 20, picture: 'dot' }));
    add('Answer', await net.check({ certificate: true }));
    add('Properties', await net.properties());
    add('Invariants', await net.invariants());
    if (name !== 'order') for await (const iteration of net.trace()) add('Iteration', iteration);
  }
  const { message } = await (await open('a -> b')).convert('').catch((error) => error);
  for (const format of message.split('one of ')[1].split(', ')) add('WrittenFormat', format);
  typeCheck(`import type * as api from 'petricover';\n${typed.join('\n')}`, 'es2022', 'bundler');
});
