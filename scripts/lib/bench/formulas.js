// Checks each LoLA net of an archive against the formula beside it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, petricover } from './process.js';

/** @param {string} archive @param {number} timeout @param {string} only */
export async function measureFormulas(archive, timeout, only) {
  const folder = folderOf(archive);
  const all = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const nets = all.filter((file) => file.endsWith('.lola') && new RegExp(only).test(file));
  /** @type {Record<string, number>} */
  const counts = {};
  for (const net of nets) {
    const { verdict, json, seconds } = await petricover(['check', join(folder, net)], timeout);
    counts[verdict] = (counts[verdict] ?? 0) + 1;
    console.log([net, verdict, json.engine ?? '-', seconds.toFixed(2)].join('\t'));
  }
  console.log(`\nOf ${nets.length}: ${Object.entries(counts).map(([verdict, count]) => `${count} ${verdict}`).join(', ')}.`);
}
