// The whole playground as one HTML file. The build makes it, and so does the page of itself.

/**
 * The site's files, each gzipped and in base64.
 * @typedef {Record<'icon' | 'styles' | 'host' | 'glue' | 'wasm', string>} Kit
 */

export const GLUE_EXPORT = 'export default petricoverGlue.default;\n';

/** @param {Blob} file */
export async function pack(file) {
  const bytes = new Uint8Array(await new Response(file.stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** It runs in the file, so it can use nothing from around it. @param {string} glueExport */
async function boot(glueExport) {
  /** @type {Kit} */
  const kit = JSON.parse(document.getElementById('kit')?.textContent ?? '');
  const unpack = (/** @type {string} */ packed) =>
    new Response(new Blob([Uint8Array.from(atob(packed), (sign) => sign.charCodeAt(0))]).stream().pipeThrough(new DecompressionStream('gzip')));
  const add = (/** @type {string} */ tag, /** @type {object} */ fields) => document.head.append(Object.assign(document.createElement(tag), fields));
  const [wasm, glue] = [await unpack(kit.wasm).arrayBuffer(), await unpack(kit.glue).text()];
  const script = glue.replace(glueExport, 'petricoverGlue.default({ module_or_path: petricoverWasm }).catch(reportError);');
  // A page from a file may start only a classic worker, and that can fetch nothing.
  const receive = 'const petricoverWasm = new Promise((resolve) => (onmessage = (event) => resolve(event.data)));\n';
  const url = URL.createObjectURL(new Blob([receive, script], { type: 'text/javascript' }));
  const startWorker = () => {
    const worker = new Worker(url);
    worker.postMessage(wasm);
    return worker;
  };
  Object.assign(globalThis, { petricoverWasm: wasm, petricoverFile: { kit, startWorker } });
  add('link', { rel: 'icon', href: `data:image/svg+xml,${encodeURIComponent(await unpack(kit.icon).text())}` });
  add('style', { textContent: await unpack(kit.styles).text() });
  add('script', { textContent: await unpack(kit.host).text() });
  add('script', { textContent: script });
}

/** @param {Kit} kit @param {string} title @param {string} opening the JSON of a share link, or nothing */
export function assemble(kit, title, opening) {
  // With no "<" in them, neither can end its element.
  const [heading, json] = [title.replaceAll('&', '&amp;').replaceAll('<', '&lt;'), opening.replaceAll('<', '\\u003c')];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading}</title>
</head>
<body>
<noscript>Petricover runs in your browser, and needs JavaScript and WebAssembly for that.</noscript>
<script type="application/json" id="opening">${json}</script>
<script type="application/json" id="kit">${JSON.stringify(kit)}</script>
<script>(${boot})(${JSON.stringify(GLUE_EXPORT)}).catch((error) => document.body.append(\`This file is damaged, or the browser is too old for it: \${error}\`));</script>
</body>
</html>
`;
}
