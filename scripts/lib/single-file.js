// Usage: node single-file.js DIST FILE. Writes the built site as one HTML file.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assemble, pack } from '../../www/js/single-file.js';

const [dist, out] = process.argv.slice(2);
if (!dist || !out) throw new Error('usage: node single-file.js DIST FILE');

const packed = (/** @type {RegExp} */ pattern) => {
  const name = readdirSync(dist).find((file) => pattern.test(file));
  if (!name) throw new Error(`${dist} has no file like ${pattern}`);
  return pack(new Blob([readFileSync(join(dist, name))]));
};
const kit = {
  icon: await packed(/^icon-/),
  styles: await packed(/^styles-/),
  host: await packed(/^host-/),
  glue: await packed(/^petricover-.*\.js$/),
  wasm: await packed(/\.wasm$/),
};
writeFileSync(out, assemble(kit, 'Petricover', ''));
