// Runs one whole process, and measures it.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const PETRICOVER = process.env.PETRICOVER ?? 'petricover';
export const SCRATCH = mkdtempSync(join(tmpdir(), 'petricover-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

const IS_MAC = process.platform === 'darwin';
const TIME = existsSync('/usr/bin/time') ? ['/usr/bin/time', ...(IS_MAC ? ['-l'] : ['-f', '%U user %S sys %M maximum resident'])] : [];
/** A busy machine may take so many times as long as the processor does. */
const MOST_SLOWDOWN = 10;

/** @typedef {{ suite: string, name: string, file: string, target: string, verdict: string }} Row */
/** @typedef {{ verdict: string, seconds: number, megabytes: number }} Result */

/**
 * For each row of a table, a function that gives a cell by its column.
 * @param {string} path @returns {((column: string, ifAbsent?: string) => string)[]}
 */
export function readCells(path) {
  const [header = [], ...lines] = readFileSync(path, 'utf8').trim().split(/\r?\n/).map((line) => line.split('\t'));
  return lines.map((cells, index) => (column, ifAbsent) => {
    const value = cells[header.indexOf(column)] ?? ifAbsent;
    if (value === undefined) throw new Error(`${path}:${index + 2}: there is no ${column}`);
    return value;
  });
}

/** The folder with the nets of a table: its own, unless they are packed in one archive. @param {string} table */
export function folderOf(table) {
  const archive = join(dirname(table), 'nets.tar.xz');
  if (!existsSync(archive)) return dirname(table);
  execFileSync('tar', ['-xf', archive, '-C', SCRATCH]);
  return SCRATCH;
}

/** The folder of a contest net, whose archive lies beside the table. @param {string} table @param {string} net */
export function unpacked(table, net) {
  if (!existsSync(join(SCRATCH, net))) execFileSync('tar', ['-xzf', join(dirname(table), `${net}.tar.gz`), '-C', SCRATCH]);
  return join(SCRATCH, net);
}

/** @param {string} path @returns {Row[]} */
export function readTable(path) {
  return readCells(path).map((cell) => {
    const target = cell('target') === '-' ? '' : cell('target');
    return { suite: cell('suite'), name: cell('name'), file: join(dirname(path), cell('file')), target, verdict: cell('verdict') };
  });
}

/** The words of a command, which quotes hold together. @param {string} command */
export const splitCommand = (command) => (command.match(/'[^']*'|"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));

/** The name and the words of `--tool NAME=COMMAND`. @param {string} option */
export function readTool(option) {
  const [, name, command] = /^([^=]+)=(.+)$/.exec(option) ?? [];
  if (!name || !command) throw new Error('--tool takes NAME=COMMAND');
  return { name, words: splitCommand(command) };
}

/** @param {Row} row */
export const sourceOf = (row) => [row.file, ...(row.target ? ['--target', row.target] : [])];

/**
 * No shell sees the command. At the timeout it is killed with all its children.
 * @param {string[]} command @param {number} timeout
 * @returns {Promise<{ out: string, seconds: number, processorSeconds: number, megabytes: number }>}
 */
export function run(command, timeout) {
  const [program = '', ...args] = [...TIME, ...command];
  const started = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: true });
  const kill = () => child.pid && child.exitCode === null && process.kill(-child.pid, 'SIGKILL');
  const timer = setTimeout(kill, timeout * 1000);
  process.once('exit', kill);
  let [out, err] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (out += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (err = (err + text).slice(-4000)));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', () => {
      const seconds = (performance.now() - started) / 1000;
      clearTimeout(timer);
      process.off('exit', kill);
      const peak = Number(/(\d+)\s+maximum resident/.exec(err)?.[1]);
      const [, user, system] = /([\d.]+) user\s+([\d.]+) sys/.exec(err) ?? [];
      resolve({ out, seconds, processorSeconds: Number(user) + Number(system), megabytes: peak / (IS_MAC ? 2 ** 20 : 2 ** 10) });
    });
  });
}

/**
 * Like `run`, but the limit and the seconds are processor time, which other work disturbs less.
 * The shell only sets the limit, and hands the words on as they are.
 * @param {string[]} command @param {number} timeout
 */
export async function runOnProcessor(command, timeout) {
  if (TIME.length === 0) throw new Error('processor time is measured by /usr/bin/time, which is missing');
  const limited = ['sh', '-c', `ulimit -t ${Math.ceil(timeout)} && exec "$@"`, 'sh', ...command];
  const { out, processorSeconds, megabytes } = await run(limited, MOST_SLOWDOWN * timeout);
  return { out, seconds: processorSeconds, megabytes };
}

/** @param {string[]} args @param {number} timeout @returns {Promise<Result & { json: any }>} */
export async function petricover(args, timeout) {
  const { out, ...cost } = await run([PETRICOVER, ...args, '--json', '--timeout', `${timeout}`], timeout + 5);
  const json = out.endsWith('}\n') ? JSON.parse(out) : {};
  return { verdict: json.verdict ?? 'error', json, ...cost };
}

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {number[]} values */
export const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);
