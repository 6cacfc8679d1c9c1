// Keeps the site working offline. Every file but the page has its content's hash in its path, and
// each release has a cache of its own, so a page only ever gets the files that it was built with.

/** @typedef {{ name: string, files: string[] }} Release */
const worker = /** @type {ServiceWorkerGlobalScope & { RELEASE: Release }} */ (/** @type {unknown} */ (self));
const PREFIX = `petricover ${worker.registration.scope} `;
const CACHE = PREFIX + worker.RELEASE.name;
const PAGE = new URL('./', worker.location.href).href;

/**
 * The page is stored last, so a cache that has it is whole.
 * @param {string} cacheName
 */
async function isWhole(cacheName) {
  return Boolean(await caches.match(PAGE, { cacheName, ignoreVary: true }));
}

async function install() {
  const page = await fetch(PAGE, { cache: 'reload' });
  // The page has no hash in its path, so make sure that it is this release's.
  if (!page.ok || !(await page.clone().text()).includes(worker.RELEASE.name)) {
    throw new Error('the site changed while it was being cached');
  }
  try {
    const cache = await caches.open(CACHE);
    await cache.addAll(worker.RELEASE.files);
    await cache.put(PAGE, page);
  } catch (error) {
    // After a rollback, this release's cache may be whole already, and in use.
    if (!(await isWhole(CACHE))) await caches.delete(CACHE);
    throw error;
  }
  await worker.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  // The last whole release stays, for tabs that are still open. An install that the browser cut
  // short may have left a later cache.
  const whole = await Promise.all(older.map(isWhole));
  const kept = older[whole.lastIndexOf(true)];
  await Promise.all(older.filter((name) => name !== kept).map((name) => caches.delete(name)));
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
