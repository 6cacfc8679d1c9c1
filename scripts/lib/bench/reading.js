// Whether reading takes time and memory in proportion to the file.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PETRICOVER, SCRATCH, run } from './process.js';

const FORMATS = ['petri', 'spec', 'net', 'lola', 'pnml'];
/** Other work on the machine only ever adds time, so the fastest of these runs counts. */
const RUNS = 7;

/** @param {string} file @param {string} format */
const convert = async (file, format) => (await run([PETRICOVER, 'convert', file, '--to', format], 600)).out;

/** @param {string} net one whose names are plain words */
export async function measureReading(net) {
  const original = (await convert(net, 'petri')).replace(/^target:.*$/gm, '');
  const copy = (/** @type {number} */ number) => original.replace(/\b(?!init:|places:)[A-Za-z_]\w*/g, `$&_${number}`);
  console.log('format\tcopies\tfile MB\ts\tMB/s\tpeak MB\tpeak over file');
  for (const format of FORMATS) {
    for (const copies of [1, 10]) {
      const [source, file] = [join(SCRATCH, 'copies.petri'), join(SCRATCH, `net.${format}`)];
      writeFileSync(source, Array.from({ length: copies }, (_, number) => copy(number)).join('\n'));
      writeFileSync(file, await convert(source, format));
      const runs = [];
      while (runs.length < RUNS) runs.push(await run([PETRICOVER, 'info', file], 600));
      const { out, seconds, megabytes } = runs.reduce((best, next) => (next.seconds < best.seconds ? next : best));
      const size = statSync(file).size / 2 ** 20;
      const cost = [seconds.toFixed(2), (size / seconds).toFixed(0), megabytes.toFixed(0), (megabytes / size).toFixed(1)];
      console.log([format, copies, size.toFixed(1), ...(out ? cost : ['refused'])].join('\t'));
    }
  }
}
