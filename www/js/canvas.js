// What drawing asks of the browser: the clipboard, the focus, and where the user last acted.

/** A notice that comes later than this after an action is not taken for its answer. */
const CAUSE_MS = 5000;
/** The bottom of a taller element may be far from where the user is looking. */
const TALLEST_CONTROL = 100;
/** Clears a node under the pointer. */
const BELOW_POINTER = 28;

let lastCopied = '';
let cause = { x: 0, y: 0, time: -Infinity };

/** @param {Event} event */
function noteCause(event) {
  const target = event.target === document.body ? document.querySelector('.canvas') : event.target;
  const time = performance.now();
  if (event instanceof PointerEvent) {
    cause = { x: event.clientX, y: event.clientY + BELOW_POINTER, time };
  } else if (target instanceof Element) {
    const { x, y, width, height } = target.getBoundingClientRect();
    if (width > 0) cause = { x: x + width / 2, y: y + 8 + (height > TALLEST_CONTROL ? 0 : height), time };
  }
}

for (const name of ['pointerup', 'keydown', 'change']) addEventListener(name, noteCause, { capture: true });

// A press on the net takes the focus, and starts no selection of text, which in WebKit would run
// over the whole page. An older selection goes, so that Ctrl+C copies nodes.
addEventListener('mousedown', (event) => {
  const target = event.target instanceof Element && event.target.closest('svg.net, svg.net [tabindex]');
  if (!(target instanceof SVGElement)) return;
  event.preventDefault();
  const options = { preventScroll: true, focusVisible: false };
  target.focus(options);
  getSelection()?.removeAllRanges();
});

/** @param {Element} menu */
function enterMenu(menu) {
  const items = [...menu.querySelectorAll('button')];
  items[0]?.focus({ preventScroll: true });
  menu.addEventListener('keydown', (event) => {
    const at = items.findIndex((item) => item === document.activeElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[/** @type {KeyboardEvent} */ (event).key];
    if (next === undefined) return;
    event.preventDefault();
    items.at(next % items.length)?.focus();
  });
}

export const canvasHost = {
  /** @param {string} text @param {ClipboardEvent} [event] */
  writeClipboard(text, event) {
    lastCopied = text;
    event?.preventDefault();
    if (event) event.clipboardData?.setData('text/plain', text);
    else navigator.clipboard?.writeText(text).catch(() => {});
  },

  readClipboard: async () => navigator.clipboard?.readText().catch(() => lastCopied) ?? lastCopied,

  hasSelectedText: () => getSelection()?.isCollapsed === false,

  unselectText: () => getSelection()?.removeAllRanges(),

  /** @param {Element} element */
  enterPopup(element) {
    if (!(element instanceof HTMLInputElement)) return enterMenu(element);
    element.focus();
    element.select();
  },

  besideCause: () => (performance.now() - cause.time < CAUSE_MS ? `--x: ${cause.x}px; --y: ${cause.y}px` : undefined),
};
