// What the wasm asks of the browser beyond web-sys. `www/src/browser/host.rs` declares it.
import { canvasHost } from './canvas.js';
import { completeInput } from './completion.js';
import { createEditor } from './editor.js';
import { focusHost } from './focus.js';
import { fileHost, ownFile } from './own-file.js';
import { downloadPicture, downloadPng, save } from './pictures.js';
import { keepForReload, keptForReload } from './reload.js';
import { watchTabs } from './tabs.js';
import { watchTips } from './tips.js';

const THEME = 'petricover.theme';

/** @param {string | null} theme */
function applyTheme(theme) {
  if (theme === 'light' || theme === 'dark') document.documentElement.dataset.theme = theme;
}

try {
  applyTheme(localStorage.getItem(THEME));
} catch {
  // With storage blocked, the system's theme applies.
}
applyTheme(new URLSearchParams(location.search).get('theme'));

const host = {
  ...canvasHost,
  ...fileHost,
  ...focusHost,
  completeInput,
  createEditor,
  downloadPicture,
  downloadPng,
  keepForReload,
  keptForReload,

  hasOpenMenu: () => document.querySelector('.menu:popover-open') !== null,

  /** Any page may embed this one, and all that it learns is the key. @param {KeyboardEvent} event */
  passKey({ key, code, keyCode, shiftKey }) {
    if (parent !== window) parent.postMessage({ type: 'petricover:key', key, code, keyCode, shiftKey }, '*');
  },

  commitField() {
    const field = document.activeElement;
    if (!document.hidden || !(field instanceof HTMLInputElement)) return;
    field.blur();
    field.focus();
  },

  /** @param {Element} element @param {(width: number, height: number) => void} onResize */
  watchSize(element, onResize) {
    // Waiting for the next frame keeps a redraw from resizing the element within the callback.
    let frame = 0;
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(frame);
      // In a folded pane it has no size, and keeps the last one.
      frame = requestAnimationFrame(() => element.clientWidth && onResize(element.clientWidth, element.clientHeight));
    });
    observer.observe(element);
    return () => {
      cancelAnimationFrame(frame);
      observer.disconnect();
    };
  },

  /** @param {Element} element */
  scrollToEnd(element) {
    requestAnimationFrame(() => (element.scrollTop = element.scrollHeight));
  },

  /** Not `scrollIntoView`, which would also move a page that embeds this one. @param {string} selector */
  bringIntoView(selector) {
    requestAnimationFrame(() => {
      const element = document.querySelector(selector);
      for (let frame = element?.parentElement; element && frame; frame = frame.parentElement) {
        if (getComputedStyle(frame).overflowY !== 'auto') continue;
        const [inner, outer] = [element.getBoundingClientRect(), frame.getBoundingClientRect()];
        frame.scrollTop += Math.max(0, Math.ceil(Math.min(inner.bottom - outer.bottom, inner.top - outer.top)));
      }
    });
  },

  /** @param {string} name @param {string} content */
  download: (name, content) => save(name, new Blob([content], { type: 'application/octet-stream' })),

  /** @param {string} text */
  copy: async (text) => navigator.clipboard.writeText(text),

  /** @param {Uint8Array} bytes @param {string} label */
  decode: (bytes, label) => new TextDecoder(label, { fatal: true }).decode(bytes),

  toggleTheme() {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const theme = (document.documentElement.dataset.theme ?? system) === 'dark' ? 'light' : 'dark';
    applyTheme(theme);
    try {
      localStorage.setItem(THEME, theme);
    } catch {
      // The theme then lasts until the page is closed.
    }
  },

  /** A refusal is fine: a presentation works in a window too. @param {boolean} isOn */
  setFullscreen(isOn) {
    if (isOn && navigator.userActivation?.isActive) document.documentElement.requestFullscreen?.().catch(() => {});
    // Where it can be had, Esc is the page's, so that it clears a selection before it leaves.
    const { keyboard } = /** @type {{ keyboard?: { lock?(keys: string[]): Promise<void> } }} */ (navigator);
    if (isOn) keyboard?.lock?.(['Escape']).catch(() => {});
    if (!isOn && document.fullscreenElement) document.exitFullscreen().catch(() => {});
  },

  // The build names this release's own script here, so a page never meets another's worker.
  startWorker: () => ownFile?.startWorker() ?? new Worker(document.querySelector('meta[name=worker]')?.getAttribute('content') ?? '', { type: 'module' }),
};

Object.assign(globalThis, { petricoverHost: host });
watchTabs();
watchTips();

// An embedded page leaves the wheel to its host. With Ctrl, or by pinching, it still zooms.
window.addEventListener('wheel', (event) => {
  const isEmbedded = event.target instanceof Element && event.target.closest('.embedded');
  if (isEmbedded && !event.ctrlKey && !event.metaKey) event.stopPropagation();
}, { capture: true, passive: true });

addEventListener('load', () => {
  try {
    if (!ownFile) navigator.serviceWorker?.register('service-worker.js').catch(() => {});
  } catch {
    // A sandboxed frame has no service workers; the page then needs the network.
  }
});
