// Keeps the site working offline. Every file but the page has its content's hash in its path, and
// each release has a cache of its own, so a page only ever gets the files that it was built with.

/** @typedef {{ name: string, files: string[] }} Release */
const worker = /** @type {ServiceWorkerGlobalScope & { RELEASE: Release }} */ (/** @type {unknown} */ (self));
const PREFIX = `petricover ${worker.registration.scope} `;
const CACHE = PREFIX + worker.RELEASE.name;
const PAGE = new URL('./', worker.location.href).href;

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll([new Request(PAGE, { cache: 'reload' }), ...worker.RELEASE.files]);
  // The page has no hash in its path, so make sure that it is this release's.
  const page = await (await cache.match(PAGE))?.text();
  if (!page?.includes(worker.RELEASE.name)) {
    await caches.delete(CACHE);
    throw new Error('the site changed while it was being cached');
  }
  await worker.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  // The release before this one stays, for tabs that are still open.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function respond(request) {
  if (request.mode !== 'navigate') return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
  try {
    return await fetch(request, { cache: 'no-cache' });
  } catch {
    return (await caches.match(PAGE, { cacheName: CACHE, ignoreVary: true })) ?? Response.error();
  }
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(PAGE)) event.respondWith(respond(event.request));
});
