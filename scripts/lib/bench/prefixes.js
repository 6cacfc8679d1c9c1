// Builds the prefix of each 1-safe net of a table, beside other unfolders.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asPep } from './pep.js';
import { PETRICOVER, SCRATCH, folderOf, geometricMean, readCells, readTool, runOnProcessor, sum } from './process.js';
import { SHORTEST_COMPARED } from './table.js';

/** Processor time is measured in hundredths of a second. */
const LEAST_MEASURED = 0.01;

/** @typedef {{ events: number | undefined, seconds: number, megabytes: number }} Result of which only a complete prefix has events */
/** @typedef {{ name: string, build: (file: string) => Promise<Result>, results: Result[] }} Unfolder */

/** @param {number} timeout @returns {Unfolder} */
function own(timeout) {
  /** @param {string} file */
  const build = async (file) => {
    const { out, ...cost } = await runOnProcessor([PETRICOVER, 'prefix', file, '--counts', '--json'], timeout);
    const json = out.endsWith('}\n') ? JSON.parse(out) : {};
    return { events: json.complete ? json.counts.events : undefined, ...cost };
  };
  return { name: 'petricover', build, results: [] };
}

/** @param {string} option @param {number} timeout @returns {Unfolder} */
function peer(option, timeout) {
  const { name, words } = readTool(option);
  const pep = join(SCRATCH, 'net.ll_net');
  /** @param {string} file */
  const build = async (file) => {
    if (option.includes('{pep}')) writeFileSync(pep, await asPep(file));
    const command = words.map((word) => word.replace(/\{(file|pep)\}/g, (_, key) => (key === 'pep' ? pep : file)));
    const { out, ...cost } = await runOnProcessor(command, timeout);
    const events = /^events\s*:\s*(\d+)/m.exec(out)?.[1];
    return { events: events === undefined ? undefined : Number(events), ...cost };
  };
  return { name, build, results: [] };
}

/** @param {Result} result */
const isComplete = (result) => result.events !== undefined;

/** @param {Unfolder} unfolder */
function summary({ name, results }) {
  const complete = results.filter(isComplete);
  const [events, seconds] = [sum(complete.map((it) => it.events ?? 0)), sum(complete.map((it) => it.seconds))];
  const peak = Math.max(0, ...complete.map((it) => it.megabytes));
  return [name, `${complete.length} of ${results.length}`, events, seconds.toFixed(2), (events / seconds).toFixed(0), peak.toFixed(0)].join('\t');
}

/** @param {Unfolder} first @param {Unfolder} other */
function comparison(first, other) {
  const pairs = first.results.flatMap((ours, index) => {
    const theirs = other.results[index];
    return theirs && isComplete(ours) && isComplete(theirs) ? [{ ours, theirs }] : [];
  });
  const same = pairs.filter(({ ours, theirs }) => ours.events === theirs.events);
  const said = `Of the ${pairs.length} prefixes that ${other.name} completes too, ${same.length} have as many events.`;
  const long = pairs.filter(({ ours, theirs }) => Math.max(ours.seconds, theirs.seconds) >= SHORTEST_COMPARED);
  if (long.length === 0) return said;
  const ratios = long.map(({ ours, theirs }) => Math.max(theirs.seconds, LEAST_MEASURED) / Math.max(ours.seconds, LEAST_MEASURED));
  const faster = `${first.name} is faster on ${ratios.filter((ratio) => ratio > 1).length}`;
  const mean = `${geometricMean(ratios).toFixed(1)} times as fast (geometric mean)`;
  return `${said}\nOf the ${long.length} that take either ${SHORTEST_COMPARED} s or more, ${faster}, and ${mean}.`;
}

/** @param {string} table @param {{ timeout: number, only: string, tool: string[] }} options */
export async function measurePrefixes(table, { timeout, only, tool }) {
  const folder = folderOf(table);
  const safe = readCells(table).filter((cell) => cell('one_safe') === 'true');
  const files = safe.map((cell) => cell('file')).filter((file) => new RegExp(only).test(file));
  if (files.length === 0) throw new Error(`${table}: no 1-safe net is chosen`);
  const [first, peers] = [own(timeout), tool.map((option) => peer(option, timeout))];
  const unfolders = [first, ...peers];
  console.log(['net', ...unfolders.flatMap(({ name }) => [name, 's', 'MB'])].join('\t'));
  for (const file of files) {
    const cells = [file];
    for (const { build, results } of unfolders) {
      const result = await build(join(folder, file));
      results.push(result);
      cells.push(`${result.events ?? '-'}`, result.seconds.toFixed(2), result.megabytes.toFixed(0));
    }
    console.log(cells.join('\t'));
  }
  console.log(['\ntool\tcomplete\ttheir events\ttheir s\tevents a second\tpeak MB', ...unfolders.map(summary)].join('\n'));
  for (const other of peers) console.log(`\n${comparison(first, other)}`);
}
