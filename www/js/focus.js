// Moves of the focus, which wait until the page has been drawn, but never until after the next key.

/** @type {(() => void)[]} */
const waiting = [];

function moveFocus() {
  for (const move of waiting.splice(0)) move();
}

/** @param {() => void} move */
function onceDrawn(move) {
  waiting.push(move);
  setTimeout(moveFocus);
}

export const focusHost = {
  moveFocus,

  /** @param {string} selector */
  focus(selector) {
    onceDrawn(() => {
      const element = document.querySelector(selector);
      if (element instanceof HTMLElement || element instanceof SVGElement) element.focus();
      // What is typed next replaces a field's text, unless that is a start to be continued.
      if (element instanceof HTMLInputElement && !element.matches('.continued')) element.select();
    });
  },

  focusPick() {
    onceDrawn(() => {
      const [net, active] = [document.querySelector('svg.net'), document.activeElement];
      const pick = net?.querySelector('[aria-pressed=true]') ?? net;
      if (pick instanceof SVGElement && (active === document.body || net?.contains(active))) pick.focus({ preventScroll: true });
    });
  },
};
