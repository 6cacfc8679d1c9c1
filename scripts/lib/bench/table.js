// Runs each tool on each row of a table, and sums up.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startBrowser } from './browser.js';
import { PETRICOVER, SCRATCH, geometricMean, petricover, readTable, readTool, run, sourceOf, sum } from './process.js';

/** @typedef {import('./process.js').Row} Row */
/** @typedef {import('./process.js').Result} Result */
/** @typedef {{ name: string, isPeer: boolean, check: (row: Row) => Promise<Result>, results: Result[] }} Tool */

/** Below this, a peer's time is mostly the start of a process. */
export const SHORTEST_COMPARED = 0.1;

/** @param {string} option @param {number} timeout @returns {Tool} */
function peer(option, timeout) {
  const { name, words } = readTool(option);
  /** @param {Row} row */
  const check = async (row) => {
    /** @type {Record<string, string>} */
    const fields = { ...row };
    if (row.target && option.includes('{file}')) {
      const format = row.file.endsWith('.spec') ? 'spec' : 'pnml';
      fields.file = join(SCRATCH, `net.${format}`);
      writeFileSync(fields.file, (await run([PETRICOVER, 'convert', ...sourceOf(row), '--to', format], 60)).out);
    }
    const { out, ...cost } = await run(words.map((word) => word.replace(/\{(file|suite|name)\}/g, (_, key) => fields[key] ?? '')), timeout);
    const said = [...out.matchAll(/(?<![\w/.-])(unsafe|safe)(?![\w/-])|VERIFICATION (FAILED|SUCCESSFUL)/gi)].at(-1)?.[0];
    const verdict = !said || cost.seconds >= timeout ? 'unknown' : /unsafe|failed/i.test(said) ? 'unsafe' : 'safe';
    return { verdict, ...cost };
  };
  return { name, isPeer: true, check, results: [] };
}

/** @param {Row[]} rows @param {Tool[]} tools */
function summarise(rows, tools) {
  console.log('\ntool\tdecided\twrong\ttotal s\tslowest decided s\tpeak MB');
  for (const { name, results } of tools) {
    const decided = results.map((result) => result.verdict.endsWith('safe'));
    const right = results.filter((result, index) => decided[index] && [result.verdict, '?'].includes(rows[index]?.verdict ?? ''));
    const wrong = decided.filter(Boolean).length - right.length;
    const [slowest, peak] = [right.map((r) => r.seconds), right.map((r) => r.megabytes)].map((all) => Math.max(0, ...all));
    const total = sum(results.map((result) => result.seconds));
    console.log([name, `${right.length} of ${rows.length}`, wrong, total.toFixed(2), slowest?.toFixed(3), peak?.toFixed(0)].join('\t'));
    if (wrong > 0) process.exitCode = 1;
  }
  const [own] = tools;
  const ratios = rows.flatMap((row, index) => {
    const answers = tools.filter((tool) => tool.isPeer && tool.results[index]?.verdict === row.verdict);
    const fastest = Math.min(...answers.map((tool) => tool.results[index]?.seconds ?? Infinity));
    return Number.isFinite(fastest) && fastest >= SHORTEST_COMPARED ? [fastest / (own?.results[index]?.seconds ?? NaN)] : [];
  });
  if (ratios.length > 0) {
    const where = `the ${ratios.length} rows that the fastest peer decides in ${SHORTEST_COMPARED} s or more`;
    console.log(`\nOn ${where}, ${own?.name} is ${geometricMean(ratios).toFixed(1)} times as fast (geometric mean).`);
  }
}

/**
 * @param {string} table
 * @param {{ timeout: number, only: string, algorithm: string[], browser: boolean, tool: string[] }} options
 */
export async function compare(table, { timeout, only, algorithm, browser, tool }) {
  const rows = readTable(table).filter((row) => new RegExp(only).test(`${row.suite}/${row.name}`));
  const chromium = browser ? await startBrowser(timeout) : undefined;
  /** @type {Tool[]} */
  const tools = [
    ...algorithm.map((name) => {
      const check = (/** @type {Row} */ row) => petricover(['check', ...sourceOf(row), '--algorithm', name], timeout);
      return { name, isPeer: false, check, results: [] };
    }),
    ...(chromium ? [{ name: 'chromium', isPeer: false, check: chromium.check, results: [] }] : []),
    ...tool.map((option) => peer(option, timeout)),
  ];
  console.log(['suite', 'name', 'expected', ...tools.flatMap(({ name }) => [name, 's', 'MB'])].join('\t'));
  for (const row of rows) {
    const cells = [row.suite, row.name, row.verdict];
    for (const { check, results } of tools) {
      const { verdict, seconds, megabytes } = await check(row);
      results.push({ verdict, seconds, megabytes });
      cells.push(verdict, seconds.toFixed(3), Number.isNaN(megabytes) ? '-' : megabytes.toFixed(0));
    }
    console.log(cells.join('\t'));
  }
  await chromium?.close();
  summarise(rows, tools);
}
