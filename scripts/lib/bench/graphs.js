// Builds the graphs whose exact size a table gives, and compares.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { petricover } from './process.js';

/** Larger graphs need symbolic methods. */
const MOST_NODES = 5_000_000;
const MOST_MEGABYTES = 2048;

/** @param {string} table @param {{ timeout: number, only: string }} options */
export async function measureGraphs(table, { timeout, only }) {
  const [header = [], ...lines] = readFileSync(table, 'utf8').trim().split(/\r?\n/).map((line) => line.split('\t'));
  const columns = ['file', 'nodes', 'edges'].map((name) => {
    if (!header.includes(name)) throw new Error(`${table} has no column ${name}`);
    return header.indexOf(name);
  });
  const rows = lines
    .map((cells) => columns.map((column) => cells[column] ?? ''))
    .filter(([file = '', nodes]) => Number(nodes) <= MOST_NODES && new RegExp(only).test(file));
  console.log('file\tnodes\tedges\tresult\ts\tMB');
  let exact = 0;
  for (const [file = '', nodes, edges] of rows) {
    const { json, seconds, megabytes } = await petricover(['graph', join(dirname(table), file), '--counts'], timeout);
    const isRight = json.counts?.nodes === Number(nodes) && json.counts?.edges === Number(edges);
    let result = isRight ? 'exact' : `WRONG: ${JSON.stringify(json.counts)}`;
    if (!json.complete) result = json.reason ?? 'error';
    else if (isRight && megabytes > MOST_MEGABYTES) result = 'too much memory';
    if (result === 'exact') exact++;
    console.log([file, nodes, edges, result, seconds.toFixed(2), Number.isNaN(megabytes) ? '-' : megabytes.toFixed(0)].join('\t'));
  }
  console.log(`\n${exact} of ${rows.length} graphs are exact within ${timeout} s and ${MOST_MEGABYTES} MB.`);
  if (exact < rows.length || rows.length === 0) process.exitCode = 1;
}
