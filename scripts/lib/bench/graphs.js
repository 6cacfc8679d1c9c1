// Builds the graphs whose exact size a table gives, and compares.
import { join } from 'node:path';
import { folderOf, petricover, readCells } from './process.js';

/** Larger graphs need symbolic methods. */
const MOST_NODES = 5_000_000;
const MOST_MEGABYTES = 2048;

/** @param {string} table @param {{ timeout: number, only: string }} options */
export async function measureGraphs(table, { timeout, only }) {
  const folder = folderOf(table);
  const rows = readCells(table)
    .map((cell) => [cell('file'), cell('nodes'), cell('edges', '-')])
    .filter(([file = '', nodes]) => Number(nodes) <= MOST_NODES && new RegExp(only).test(file));
  console.log('file\tnodes\tedges\tresult\ts\tMB');
  let exact = 0;
  for (const [file = '', nodes, edges] of rows) {
    const { json, seconds, megabytes } = await petricover(['graph', join(folder, file), '--counts'], timeout);
    const isRight = json.counts?.nodes === Number(nodes) && (edges === '-' || json.counts?.edges === Number(edges));
    let result = isRight ? 'exact' : `WRONG: ${JSON.stringify(json.counts)}`;
    if (!json.complete) result = json.reason ?? 'error';
    else if (isRight && megabytes > MOST_MEGABYTES) result = 'too much memory';
    if (result === 'exact') exact++;
    console.log([file, nodes, edges, result, seconds.toFixed(2), Number.isNaN(megabytes) ? '-' : megabytes.toFixed(0)].join('\t'));
  }
  console.log(`\n${exact} of ${rows.length} graphs are exact within ${timeout} s and ${MOST_MEGABYTES} MB.`);
  if (exact < rows.length || rows.length === 0) process.exitCode = 1;
}
