// Times the npm package in this one Node process, beside the command line on the same rows.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SCRATCH, petricover, readTable, sourceOf, sum } from './process.js';

/** @param {string} table @param {string} tarball @param {{ timeout: number, only: string }} options */
export async function measurePackage(table, tarball, { timeout, only }) {
  execFileSync('tar', ['-xzf', tarball, '-C', SCRATCH]);
  /** @type {typeof import('../../../npm/index.js')} */
  const { open } = await import(pathToFileURL(join(SCRATCH, 'package/index.js')).href);
  const rows = readTable(table).filter((row) => new RegExp(only).test(`${row.suite}/${row.name}`));
  if (rows.length === 0) throw new Error('no row matches');

  /** The first row also pays for starting the worker. @param {import('./process.js').Row} row */
  async function inNode({ file, target }) {
    const started = performance.now();
    const net = await open(readFileSync(file, 'utf8'));
    const { verdict } = await net.check({ target: target || undefined, timeout });
    return { verdict, seconds: (performance.now() - started) / 1000 };
  }

  console.log('suite\tname\texpected\tnative\ts\tNode\ts');
  const results = [];
  for (const row of rows) {
    const both = { native: await petricover(['check', ...sourceOf(row)], timeout), Node: await inNode(row) };
    console.log([row.suite, row.name, row.verdict, ...Object.values(both).flatMap((it) => [it.verdict, it.seconds.toFixed(3)])].join('\t'));
    results.push({ expected: row.verdict, ...both });
  }
  console.log('\nwhere\tdecided\ttotal s\ttimes native');
  const nativeSeconds = sum(results.map((it) => it.native.seconds));
  for (const where of /** @type {const} */ (['native', 'Node'])) {
    const right = results.filter((it) => it[where].verdict === it.expected).length;
    const seconds = sum(results.map((it) => it[where].seconds));
    console.log([where, `${right} of ${rows.length}`, seconds.toFixed(2), (seconds / nativeSeconds).toFixed(2)].join('\t'));
    if (right < rows.length) process.exitCode = 1;
  }
}
