// The arrow keys in a row of tabs. After a click they go on stepping the search.

/** The tab that has the focus, if the keyboard gave it. @type {Element | null} */
let entered = null;

/** @param {FocusEvent} event */
function noteEntry({ target }) {
  entered = target instanceof Element && target.matches('[role=tab]:focus-visible') ? target : null;
}

/** @param {KeyboardEvent} event */
function moveAlongRow(event) {
  if (event.target !== entered || event.altKey || event.ctrlKey || event.metaKey) return;
  const tabs = [...(entered?.closest('[role=tablist]')?.querySelectorAll('button') ?? [])];
  const at = tabs.findIndex((tab) => tab === entered);
  const next = { ArrowRight: at + 1, ArrowLeft: at - 1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  tabs.at(next % tabs.length)?.focus();
}

export function watchTabs() {
  addEventListener('focusin', noteEntry);
  addEventListener('keydown', moveAlongRow, { capture: true });
}
