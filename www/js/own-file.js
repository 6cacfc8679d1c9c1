// This page as one file: whether it is one, what it opens on, and saving it as another.
import { save } from './pictures.js';
import { assemble, pack } from './single-file.js';

/** @typedef {import('./single-file.js').Kit} Kit */

/** What the file's boot script leaves. On a site there is none. */
export const ownFile = /** @type {{ petricoverFile?: { kit: Kit, startWorker(): Worker } }} */ (globalThis).petricoverFile;

// Read at once, since the page takes the body over.
const opening = document.getElementById('opening')?.textContent || undefined;

/** @param {string} selector @param {string} attribute */
async function packed(selector, attribute) {
  const address = document.querySelector(selector)?.getAttribute(attribute);
  const response = address ? await fetch(address) : undefined;
  if (!response?.ok) throw new Error(`${selector} cannot be loaded`);
  return pack(await response.blob());
}

export const fileHost = {
  fileOpening: () => opening,

  /** @param {string} name @param {string} title @param {string} shared */
  async savePage(name, title, shared) {
    const kit = ownFile?.kit ?? {
      icon: await packed('link[rel=icon]', 'href'),
      styles: await packed('link[rel=stylesheet]', 'href'),
      host: await packed('script[src*=host]', 'src'),
      glue: await packed('link[rel=modulepreload]', 'href'),
      wasm: await packed('link[href$=".wasm"]', 'href'),
    };
    save(name, new Blob([assemble(kit, title, shared)], { type: 'text/html' }));
  },
};
