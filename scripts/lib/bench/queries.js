// The Model Checking Contest's queries: one by one beside a peer, in whole files, and in the browser.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { startBrowser } from './browser.js';
import { PETRICOVER, SCRATCH, folderOf, geometricMean, readCells, run, splitCommand, sum, unpacked } from './process.js';

/** @typedef {{ net: string, queries: string, property: string, answer: string, baseline: number }} Query */
/** @typedef {{ answer: string | undefined, seconds: number }} Reply */

/** @param {string} table @param {string} only @returns {Query[]} */
function readQueries(table, only) {
  const rows = readCells(table).map((cell) => ({
    net: cell('net'),
    queries: cell('queries'),
    property: cell('property'),
    answer: cell('answer'),
    baseline: Number(cell('verifypn', '-')),
  }));
  const chosen = rows.filter((row) => new RegExp(only).test(row.property));
  folderOf(table);
  // The temporal queries come without their nets, which are those of the examinations beside them.
  const archive = join(dirname(table), 'queries.tar.xz');
  const isTemporal = existsSync(archive);
  const nets = new Set(chosen.map(({ net }) => net));
  for (const net of nets) unpacked(isTemporal ? join(dirname(table), '..', 'examinations', basename(table)) : table, net);
  if (isTemporal) execFileSync('tar', ['-xf', archive, '-C', SCRATCH]);
  return chosen;
}

/** @param {Query} query */
const filesOf = ({ net, queries }) => ({ model: join(SCRATCH, net, 'model.pnml'), queries: join(SCRATCH, net, queries) });

/** @param {string} out @returns {Map<string, string>} the answer for each id */
const answersIn = (out) =>
  new Map([...out.matchAll(/^FORMULA (\S+) (TRUE|FALSE|\d+|\+inf)\b/gm)].map(([, id = '', answer = '']) => [id, answer]));

/** @param {Query} query @param {string | undefined} answer */
const isWrong = (query, answer) => answer !== undefined && query.answer !== '?' && answer !== query.answer;

/** @param {Query} query @param {number} timeout @param {string[]} [more] */
function check(query, timeout, more = []) {
  const { model, queries } = filesOf(query);
  const command = [PETRICOVER, 'check', model, '--query', queries, '--contest', '--timeout', `${timeout}`, ...more];
  return run(command, 20 * timeout + 5);
}

/** @param {Query} query @param {number} timeout @returns {Promise<Reply>} */
async function alone(query, timeout) {
  const { out, seconds } = await check(query, timeout, ['--property', query.property]);
  return { answer: seconds <= timeout ? answersIn(out).get(query.property) : undefined, seconds };
}

/** @param {Query} query @param {number} timeout @param {string} [command] @returns {Promise<Reply>} */
async function byPeer(query, timeout, command) {
  if (!command) return { answer: Number.isNaN(query.baseline) ? undefined : query.answer, seconds: query.baseline };
  /** @type {Record<string, string>} */
  const fields = { ...filesOf(query), number: `${Number(query.property.split('-').at(-1)) + 1}` };
  const words = splitCommand(command).map((word) => word.replace(/\{(model|queries|number)\}/g, (_, key) => fields[key] ?? ''));
  const { out, seconds } = await run(words, timeout);
  return { answer: answersIn(out).get(query.property), seconds };
}

/** @param {Query[]} queries @param {number} timeout @param {string} [command] */
async function oneByOne(queries, timeout, command) {
  const results = [];
  for (const query of queries) {
    const [own, peer] = [await alone(query, timeout), await byPeer(query, timeout, command)];
    console.log([query.property, query.answer, ...[own, peer].flatMap((r) => [r.answer ?? '-', r.seconds.toFixed(3)])].join('\t'));
    results.push({ query, own, peer });
  }
  console.log('\nqueries\tasked\tanswered\twrong\tpeer answered\tpeer wrong\ttimes as fast where both answer');
  for (const kind of new Set(queries.map((query) => query.queries))) {
    const all = results.filter(({ query }) => query.queries === kind);
    const counts = /** @type {const} */ (['own', 'peer']).flatMap((tool) => [
      all.filter((result) => result[tool].answer).length,
      all.filter((result) => isWrong(result.query, result[tool].answer)).length,
    ]);
    const ratios = all.filter(({ own, peer }) => own.answer && peer.answer).map(({ own, peer }) => peer.seconds / own.seconds);
    console.log([kind, all.length, ...counts, geometricMean(ratios).toFixed(2)].join('\t'));
    if (counts[1]) process.exitCode = 1;
  }
}

/** @param {Query[]} queries @param {number} timeout */
async function inWholeFiles(queries, timeout) {
  const files = [];
  for (const key of new Set(queries.map((query) => `${query.net}/${query.queries}`))) {
    const own = queries.filter((query) => `${query.net}/${query.queries}` === key);
    if (!own[0]) continue;
    const { out, seconds } = await check(own[0], timeout);
    const answers = answersIn(out);
    const singles = [];
    for (const query of own) singles.push({ query, ...(await alone(query, timeout)) });
    const wrong = singles.filter(({ query, answer }) => isWrong(query, answer) || isWrong(query, answers.get(query.property)));
    const file = { asked: own.length, answered: answers.size, wrong: wrong.length, seconds, singly: sum(singles.map((s) => s.seconds)) };
    console.log([key, file.answered, file.wrong, seconds.toFixed(3), file.singly.toFixed(3)].join('\t'));
    files.push(file);
  }
  console.log('\nfiles\tcount\tasked\tanswered\twrong\twhole s\tone by one s');
  const groups = { all: files, 'with every query answered': files.filter((file) => file.answered === file.asked) };
  for (const [name, group] of Object.entries(groups)) {
    const totals = /** @type {const} */ (['asked', 'answered', 'wrong', 'seconds', 'singly']).map((field) => sum(group.map((file) => file[field])));
    console.log([name, group.length, ...totals.map((total) => Number(total.toFixed(1)))].join('\t'));
  }
  if (files.some((file) => file.wrong > 0)) process.exitCode = 1;
}

/** The worker is given a file with the one property. It answers no bounds. @param {Query[]} queries @param {number} timeout */
async function inBrowser(queries, timeout) {
  const chromium = await startBrowser(timeout);
  const pairs = [];
  for (const query of queries.filter(({ queries }) => queries.startsWith('Reachability'))) {
    const files = filesOf(query);
    const property = readFileSync(files.queries, 'utf8').split(/<\/?property>/).find((part) => part.includes(`<id>${query.property}</id>`));
    const target = `<property-set><property>${property}</property></property-set>`;
    const [native, page] = [await alone(query, timeout), await chromium.check({ file: files.model, target })];
    console.log([query.property, native.answer ?? '-', native.seconds.toFixed(3), page.verdict, page.seconds.toFixed(3)].join('\t'));
    if (native.answer) pairs.push({ native: native.seconds, page: page.seconds, isAnswered: page.verdict !== 'unknown' });
  }
  await chromium.close();
  const both = pairs.filter((pair) => pair.isAnswered);
  const [summed, mean] = [sum(both.map((p) => p.page)) / sum(both.map((p) => p.native)), geometricMean(both.map((p) => p.page / p.native))];
  console.log(`\nChromium answers ${both.length} of the ${pairs.length} that the command line does.`);
  console.log(`It takes ${summed.toFixed(2)} times as long in all, and ${mean.toFixed(2)} times as a geometric mean.`);
}

/** @param {string} table @param {{ timeout: number, only: string, browser: boolean, files: boolean, tool: string[] }} options */
export function measureQueries(table, { timeout, only, browser, files, tool }) {
  const queries = readQueries(table, only);
  if (browser) return inBrowser(queries, timeout);
  return files ? inWholeFiles(queries, timeout) : oneByOne(queries, timeout, tool[0]?.replace(/^[^=]*=/, ''));
}
