// Makes a release of what Trunk built: a worker script named after the site's content, and a
// service worker that knows which files to keep.
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';

const dist = process.argv[2] ?? 'dist';
const built = readdirSync(dist).sort();
const serviceWorker = readFileSync(new URL('../../www/js/service-worker.js', import.meta.url), 'utf8');
const hash = createHash('sha256').update(serviceWorker);
for (const file of built) hash.update(readFileSync(join(dist, file)));
const name = `worker-${hash.digest('hex').slice(0, 16)}.js`;

const wasm = built.find((file) => file.endsWith('_bg.wasm'));
const page = readFileSync(join(dist, 'index.html'), 'utf8');
if (!wasm || !page.includes('"worker.js"')) throw new Error(`${dist} is not a fresh build`);

// Only an error that is thrown, not a promise that fails, reaches the page.
// The single file brings its own wasm, and can run only a classic script.
const contents = `import init from './${wasm.replace('_bg.wasm', '.js')}';
init({ module_or_path: globalThis.petricoverWasm ?? './${wasm}' }).catch(reportError);
`;
buildSync({
  stdin: { contents, resolveDir: resolve(dist) },
  outfile: join(dist, name),
  bundle: true,
  minify: true,
  format: 'iife',
  define: { 'import.meta.url': 'location.href' },
});
const files = [...built.filter((file) => file !== 'index.html'), name];
writeFileSync(join(dist, 'index.html'), page.replace('"worker.js"', `"${name}"`));
writeFileSync(join(dist, 'service-worker.js'), `self.RELEASE = ${JSON.stringify({ name, files })};\n${serviceWorker}`);
