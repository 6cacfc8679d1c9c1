// Lays out the npm package, ready for `npm pack`.
// Usage: node scripts/lib/npm-package.js BINDINGS OUT VERSION, where BINDINGS is wasm-bindgen's output.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { unpack } from '../../npm/js/lzma.js';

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

/** @param {Buffer} wasm */
function pack(wasm) {
  const packed = execFileSync('xz', ['--format=raw', '--lzma1=preset=9e,dict=8MiB,lc=3,lp=0,pb=0'], { input: wasm, maxBuffer: Infinity });
  if (!wasm.equals(unpack(packed, wasm.length))) throw new Error('npm/js/lzma.js does not unpack what xz has packed');
  return { packed: packed.toString('base64'), size: wasm.length };
}

/** Supplies the module that npm/js/payload.d.ts declares. @param {string} bindings @returns {Promise<import('esbuild').Plugin>} */
async function payload(bindings) {
  const wasm = pack(readFileSync(join(bindings, 'solver_bg.wasm')));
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
