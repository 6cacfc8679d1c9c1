// Section 5 of the paper, for this implementation, with the paper's own figures beside ours.
import { readFileSync, writeFileSync } from 'node:fs';
import { cumulativePlot, histogram } from './plots.js';
import { geometricMean, petricover, readTable, sourceOf, sum } from './process.js';

/** @typedef {import('./process.js').Row} Row */
/** @typedef {{ added: number, deferred: number, pruned: number }} Tally */
/** @typedef {{ row: Row, seconds: number, counts: Tally[] }} Decided */

const DOCS = new URL('../../../docs/', import.meta.url);
const SEARCHES = {
  auto: ['check'],
  qcover: ['trace', '--counts'],
  z3: ['trace', '--counts', '--smt-solver', 'z3 -in'],
  'z3, integer': ['trace', '--counts', '--smt-solver', 'z3 -in', '--integer'],
};
const TESTS = ['inequation', 'traps', 'continuous'];

// From Blondin, Finkel, Haase and Haddad (TACAS 2016), Figures 2 to 4.
const PAPER = {
  /** @type {Record<string, [number, number]>} */
  suites: { mist: [26, 27], medical: [11, 12], bfc: [28, 46], bug_tracking: [32, 41], soter: [45, 50], all: [142, 176] },
  /** @type {[number, number][]} */
  decided: [[1, 53], [2, 57], [4, 70], [8, 77], [16, 108], [32, 116], [64, 125], [128, 127], [256, 131], [512, 135], [2000, 142]],
  bins: [59, 8, 14, 6, 14, 25, 19, 24, 18, 21, 42, 29, 34, 29, 21, 17, 32, 27, 43, 60],
};

/** @param {(string | number)[][]} rows */
const markdown = ([head = [], ...body]) => [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** @param {Row[]} rows @param {string[]} command @param {number} timeout */
async function decide(rows, command, timeout) {
  /** @type {Decided[]} */
  const decided = [];
  for (const row of rows) {
    const { verdict, seconds, json } = await petricover([...command, ...sourceOf(row)], timeout);
    console.error([command.join(' '), row.name, verdict, seconds.toFixed(3)].join('\t'));
    if (verdict === row.verdict) decided.push({ row, seconds, counts: json.counts ?? [] });
    else if (verdict !== 'unknown') throw new Error(`${command.join(' ')} on ${row.name}: ${verdict}, not ${row.verdict}`);
  }
  return decided;
}

/** The share pruned in each iteration after the up-front check. @param {Decided[]} runs */
function prunedShares(runs) {
  const tallies = runs.flatMap((run) => run.counts.slice(1)).filter((tally) => tally.added + tally.pruned > 0);
  return tallies.map(({ added, deferred, pruned }) => pruned / (added + deferred + pruned));
}

/** How much slower `other` is, over what both had to search for. @param {Decided[]} base @param {Decided[]} other */
function slowdown(base, other) {
  const ratios = base.filter((run) => run.counts.length > 1).flatMap((run) => other.filter((twin) => twin.row === run.row).map((twin) => twin.seconds / run.seconds));
  return `${geometricMean(ratios).toFixed(2)} times, on ${ratios.length} instances`;
}

/** @param {string} table @param {number} timeout */
export async function evaluate(table, timeout) {
  const rows = readTable(table);
  /** @type {{ name: string, runs: Decided[] }[]} */
  const searches = [];
  for (const [name, command] of Object.entries(SEARCHES)) searches.push({ name, runs: await decide(rows, command, timeout) });
  const settled = [];
  for (const test of TESTS) {
    let count = 0;
    for (const row of rows.filter((row) => row.verdict === 'safe')) {
      if ((await petricover(['continuous', '--prune', test, ...sourceOf(row)], timeout)).json.answer === false) count++;
    }
    settled.push(count);
  }

  const [, builtin = [], rational = [], integer = []] = searches.map((search) => search.runs);
  const shares = prunedShares(builtin);
  const mean = (/** @type {number[]} */ all) => `${((100 * sum(all)) / all.length).toFixed(0)}% over ${all.length} iterations`;
  const bySuite = [...new Set(rows.map((row) => row.suite)), 'all'].map((suite) => {
    const holds = (/** @type {Row} */ row) => suite === 'all' || row.suite === suite;
    const decided = searches.map(({ runs }) => runs.filter((run) => holds(run.row)).length);
    return [suite, rows.filter(holds).length, ...decided, PAPER.suites[suite]?.join(' of ') ?? '-'];
  });
  const report = [
    `Instances decided, in ${timeout} s each:`,
    markdown([['suite', 'instances', ...Object.keys(SEARCHES), 'paper, 2,000 s'], ...bySuite]),
    markdown([
      ['figure', 'here', 'paper'],
      ['safe instances settled up front by the state inequation', settled[0] ?? 0, 83],
      ['… with trap constraints', settled[1] ?? 0, '-'],
      ['… by Q-coverability', settled[2] ?? 0, 101],
      ['mean share of candidates pruned', mean(shares), '56% over 542 iterations'],
      ['… in iterations that prune anything', mean(shares.filter((share) => share > 0)), '-'],
      ['decided by qcover with its own test', builtin.length, 132],
      ['decided by qcover with z3 as the test', rational.length, 142],
      ['time with z3, against its own test', slowdown(builtin, rational), '-'],
      ['time with integer counts, against rational ones', slowdown(rational, integer), 'no measurable difference'],
    ]),
  ].join('\n\n');
  console.log(report);

  const curves = searches.map(({ name, runs }) => {
    const times = runs.map((run) => run.seconds).sort((a, b) => a - b);
    return { name, points: times.map((seconds, index) => /** @type {[number, number]} */ ([seconds, index + 1])) };
  });
  const bins = PAPER.bins.map((_, bin) => shares.filter((share) => Math.min(Math.floor(share * PAPER.bins.length), PAPER.bins.length - 1) === bin).length);
  writeFileSync(new URL('plots/decided.svg', DOCS), cumulativePlot([...curves, { name: 'paper', isDashed: true, points: PAPER.decided }], 180));
  writeFileSync(new URL('plots/pruned.svg', DOCS), histogram([{ name: 'here', bins }, { name: 'paper', bins: PAPER.bins }]));
  const page = new URL('benchmarks-paper.md', DOCS);
  writeFileSync(page, readFileSync(page, 'utf8').replace(/(<!-- generated -->)[^]*(<!-- end -->)/, (_, start, end) => `${start}\n${report}\n${end}`));
}
