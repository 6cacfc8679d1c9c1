// Counts the graphs whose exact size a table gives, and compares.
import { join } from 'node:path';
import { folderOf, petricover, readCells, unpacked } from './process.js';

const MOST_MEGABYTES = 2048;

/**
 * A row names a `file`, or a `net` of the contest, whose archive lies beside the table.
 * @param {string} table @param {{ timeout: number, only: string }} options
 */
export async function measureGraphs(table, { timeout, only }) {
  const folder = folderOf(table);
  const rows = readCells(table)
    .map((cell) => ({ file: cell('file', ''), net: cell('net', ''), nodes: cell('nodes'), edges: cell('edges', '-') }))
    .filter(({ file, net, nodes }) => /^\d+$/.test(nodes) && new RegExp(only).test(file + net));
  console.log('net\tresult\ts\tMB');
  let [exact, wrong] = [0, 0];
  for (const { file, net, nodes, edges } of rows) {
    const path = file ? join(folder, file) : join(unpacked(table, net), 'model.pnml');
    const { json, seconds, megabytes } = await petricover(['graph', path, '--counts'], timeout);
    // Large counts come as strings, and no float could compare them.
    const isRight = `${json.counts?.nodes}` === nodes && (edges === '-' || `${json.counts?.edges}` === edges);
    let result = isRight ? 'exact' : `WRONG: ${JSON.stringify(json.counts)}`;
    if (!json.complete) result = json.reason ?? 'error';
    else if (!isRight) wrong++;
    else if (megabytes > MOST_MEGABYTES) result = 'too much memory';
    if (result === 'exact') exact++;
    console.log([file + net, result, seconds.toFixed(2), Number.isNaN(megabytes) ? '-' : megabytes.toFixed(0)].join('\t'));
  }
  console.log(`\n${exact} of ${rows.length} graphs are exact within ${timeout} s and ${MOST_MEGABYTES} MB, and ${wrong} are wrong.`);
  if (wrong > 0 || rows.length === 0) process.exitCode = 1;
}
