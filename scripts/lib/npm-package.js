// Lays out the npm package, ready for `npm pack`.
// Usage: node scripts/lib/npm-package.js BINDINGS OUT VERSION, where BINDINGS is wasm-bindgen's output.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const COPIED = ['npm/index.d.ts', 'npm/README.md', 'LICENSE-APACHE', 'LICENSE-MIT'];
/** @satisfies {import('esbuild').BuildOptions} */
const BUNDLE = { bundle: true, target: 'es2022', logLevel: 'warning', absWorkingDir: ROOT };

/** The worker with wasm-bindgen's glue, as one classic script. @param {string} bindings */
async function workerScript(bindings) {
  const contents = `import { initSync, Reading } from ${JSON.stringify(resolve(bindings, 'solver.js'))};
    import * as worker from './npm/js/worker.js';
    export const serve = (port) => worker.serve(port, { initSync, Reading });`;
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await build({ ...BUNDLE, stdin, format: 'iife', globalName: 'solver', minify: true, write: false });
  return outputFiles.map((file) => file.text).join('');
}

/** Supplies the module that npm/js/payload.d.ts declares. @param {string} bindings @returns {Promise<import('esbuild').Plugin>} */
async function payload(bindings) {
  const wasm = gzipSync(readFileSync(join(bindings, 'solver_bg.wasm')), { level: 9 }).toString('base64');
  const contents = JSON.stringify({ script: await workerScript(bindings), wasm });
  return {
    name: 'payload',
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\/payload\.js$/ }, () => ({ path: 'payload', namespace: 'generated' }));
      bundler.onLoad({ filter: /^payload$/, namespace: 'generated' }, () => ({ contents, loader: 'json' }));
    },
  };
}

const [bindings, out, version] = process.argv.slice(2);
if (!bindings || !out || !version) throw new Error('usage: npm-package.js BINDINGS OUT VERSION');
mkdirSync(out, { recursive: true });
const plugins = [await payload(bindings)];
await build({ ...BUNDLE, entryPoints: ['npm/js/index.js'], format: 'esm', outfile: resolve(out, 'index.js'), plugins });
for (const file of COPIED) copyFileSync(join(ROOT, file), join(out, basename(file)));
const { name, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'npm/package.json'), 'utf8'));
writeFileSync(join(out, 'package.json'), `${JSON.stringify({ name, version, ...manifest }, null, 2)}\n`);
