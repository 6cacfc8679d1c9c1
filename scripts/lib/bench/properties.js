// Runs `petricover properties` on each net of a table, and compares with the answers that are known.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, petricover } from './process.js';

const PROPERTIES = ['bounded', 'one_safe', 'deadlock_free', 'quasi_live', 'live', 'reversible', 'sound'];

/** @param {string} table @param {number} timeout @param {string} only */
export async function measureProperties(table, timeout, only) {
  const [header = [], ...rows] = readFileSync(table, 'utf8').trim().split(/\r?\n/).map((line) => line.split('\t'));
  if (!header.includes('file')) throw new Error(`${table}: there is no column named file`);
  const total = { right: 0, open: 0, WRONG: 0 };
  const [folder, asked] = [folderOf(table), PROPERTIES.filter((property) => header.includes(property))];
  let undecided = 0;
  console.log(['file', 's', 'MB', ...asked].join('\t'));
  for (const cells of rows) {
    const file = cells[header.indexOf('file')] ?? '';
    if (!new RegExp(only).test(file)) continue;
    const { json, seconds, megabytes } = await petricover(['properties', join(folder, file)], timeout);
    const results = asked.map((property) => {
      // What is no workflow net is not sound.
      const isUnasked = property === 'sound' && json.bounded?.reason && !json.sound;
      const [expected, answer] = [cells[header.indexOf(property)], isUnasked ? false : (json[property]?.answer ?? null)];
      undecided += answer === null ? 1 : 0;
      if (expected !== 'true' && expected !== 'false') return `(${answer ?? 'open'})`;
      const result = answer === null ? 'open' : `${answer}` === expected ? 'right' : 'WRONG';
      total[result] += 1;
      return result === 'right' ? expected : result;
    });
    console.log([file, seconds.toFixed(2), Number.isNaN(megabytes) ? '-' : megabytes.toFixed(0), ...results].join('\t'));
  }
  console.log(`\nOf ${total.right + total.open + total.WRONG} known answers: ${total.right} right, ${total.open} open, ${total.WRONG} wrong.`);
  console.log(`With those that are not known, ${undecided} are open.`);
  if (total.WRONG > 0) process.exitCode = 1;
}
