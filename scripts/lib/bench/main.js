import { parseArgs } from 'node:util';
import { measureGraphs } from './graphs.js';
import { measureFormulas } from './formulas.js';
import { measurePackage } from './package.js';
import { measurePage } from './page.js';
import { evaluate } from './paper.js';
import { measurePrefixes } from './prefixes.js';
import { measureQueries } from './queries.js';
import { measureProperties } from './properties.js';
import { measureReading } from './reading.js';
import { compare } from './table.js';

const USAGE = `Usage:
  scripts/bench TABLE [options]   verdict, time and peak memory for each row of a table
  scripts/bench TABLE --paper     the paper's evaluation; rewrites the tables of docs/benchmarks-paper.md
  scripts/bench TABLE --package TGZ   the npm package in Node, beside native
  scripts/bench --queries TABLE   the contest's queries, each in a process of its own, beside the
                                  table's times for verifypn, or beside one --tool whose command has
                                  {model}, {queries} and {number}. With --files, whole files beside
                                  their queries one by one; with --browser, Chromium beside native
  scripts/bench --graphs TABLE    time and memory to count each graph; the columns are file or net,
                                  nodes, and optionally edges
  scripts/bench --prefixes TABLE  events, processor time and memory for the prefix of each net; the
                                  columns are file and one_safe. A --tool has {file}, or {pep} for the
                                  net as a .ll_net file, and must print "events: N"
  scripts/bench --page NET [SEARCH…]   the playground's size, start, dragging, and tasks while NET
                                  runs; and tasks and panning in the picture of each SEARCH
  scripts/bench --formulas ARCHIVE   each .lola net in an archive, with the .formula beside it
  scripts/bench --reading NET     time and memory to read NET, and ten copies of it, in each format
  scripts/bench --properties TABLE   each net's properties, against columns named as in their JSON

A table has the columns suite, name, file, target and verdict, separated by tabs.

Options:
  --timeout SECONDS    for each run (default 10)
  --only PATTERN       only the rows whose suite/name matches
  --algorithm NAME     auto (default), qcover, backward or forward; may be repeated
  --browser            also run auto in Chromium's worker
  --tool NAME=COMMAND  also run another tool; may be repeated. In COMMAND, {file} is the net with
                       the row's target, and {suite} and {name} are the row's. The tool must print
                       "safe" or "unsafe", or "VERIFICATION SUCCESSFUL" or "VERIFICATION FAILED".`;

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      help: { type: 'boolean' },
      timeout: { type: 'string' },
      only: { type: 'string', default: '' },
      algorithm: { type: 'string', multiple: true, default: ['auto'] },
      browser: { type: 'boolean', default: false },
      tool: { type: 'string', multiple: true, default: [] },
      paper: { type: 'boolean' },
      formulas: { type: 'string' },
      graphs: { type: 'string' },
      package: { type: 'string' },
      page: { type: 'string' },
      prefixes: { type: 'string' },
      properties: { type: 'string' },
      reading: { type: 'string' },
      queries: { type: 'string' },
      files: { type: 'boolean', default: false },
    },
  });
  const [table] = positionals;
  const timeout = Number(values.timeout ?? 10);
  if (!(timeout > 0)) throw new Error('--timeout takes a number of seconds');
  if (values.graphs) return measureGraphs(values.graphs, { timeout, only: values.only });
  if (values.prefixes) return measurePrefixes(values.prefixes, { ...values, timeout });
  if (values.formulas) return measureFormulas(values.formulas, timeout, values.only);
  if (values.page) return measurePage(values.page, positionals);
  if (values.queries) return measureQueries(values.queries, { ...values, timeout });
  if (values.properties) return measureProperties(values.properties, timeout, values.only);
  if (values.reading) return measureReading(values.reading);
  if (values.help || !table) return console.log(USAGE);
  if (values.package) return measurePackage(table, values.package, { timeout, only: values.only });
  return values.paper ? evaluate(table, timeout) : compare(table, { ...values, timeout });
}

await main().catch((error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
});
