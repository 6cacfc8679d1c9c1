// Makes a release of what Trunk built: a worker script named after the site's content, and a
// service worker that knows which files to keep.
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { GLUE_EXPORT } from '../../www/js/single-file.js';

const dist = process.argv[2] ?? 'dist';
const built = readdirSync(dist).sort();
const serviceWorker = readFileSync(new URL('../../www/js/service-worker.js', import.meta.url), 'utf8');
const hash = createHash('sha256').update(serviceWorker);
for (const file of built) hash.update(readFileSync(join(dist, file)));
const name = `worker-${hash.digest('hex').slice(0, 16)}.js`;

const wasm = built.find((file) => file.endsWith('_bg.wasm'));
const page = readFileSync(join(dist, 'index.html'), 'utf8');
if (!wasm || !page.includes('"worker.js"')) throw new Error(`${dist} is not a fresh build`);

// Without its last line the glue is a classic script, which is all that a page from a file can run.
const glue = wasm.replace('_bg.wasm', '.js');
const define = { 'import.meta.url': 'location.href' };
const classic = transformSync(readFileSync(join(dist, glue)), { minify: true, format: 'iife', globalName: 'petricoverGlue', define });
writeFileSync(join(dist, glue), classic.code + GLUE_EXPORT);

// Only an error that is thrown, not a promise that fails, reaches the page.
const worker = `import init from './${glue}';
init({ module_or_path: './${wasm}' }).catch(reportError);
`;
const files = [...built.filter((file) => file !== 'index.html'), name];
writeFileSync(join(dist, name), worker);
writeFileSync(join(dist, 'index.html'), page.replace('"worker.js"', `"${name}"`));
writeFileSync(join(dist, 'service-worker.js'), `self.RELEASE = ${JSON.stringify({ name, files })};\n${serviceWorker}`);
