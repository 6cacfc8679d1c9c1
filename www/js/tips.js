// Shows the `data-tip` of whatever is hovered, focused or tapped, in one bubble above all else.

/** A word explains itself soon. A control waits, so that it is quiet for those who know it. */
const DELAY_MS = { word: 120, control: 600 };
/** Long enough for the pointer to cross from a word into its bubble. */
const LINGER_MS = 150;
const GAP_PX = 8;

const bubble = Object.assign(document.createElement('div'), { id: 'tip', role: 'tooltip', popover: 'manual' });
/** @type {Element | null} */
let owner = null;
/** @type {Element | null} */
let hovered = null;
let timer = 0;
/** The last key worked a control. What that brings up must not lie under a control's bubble. */
let isOperating = false;
/** A redraw may take the owner away, or give it another meaning. */
const redraws = new MutationObserver(() => {
  if (!owner?.isConnected || owner.getAttribute('data-tip') !== bubble.textContent) show(null);
});

/** @param {Element} element */
function place(element) {
  const [anchor, { width, height }] = [element.getBoundingClientRect(), bubble.getBoundingClientRect()];
  const left = Math.min(anchor.left + (anchor.width - width) / 2, document.documentElement.clientWidth - width - GAP_PX);
  const above = anchor.top - height - GAP_PX;
  bubble.style.left = `${Math.max(GAP_PX, left)}px`;
  bubble.style.top = `${above < GAP_PX ? anchor.bottom + GAP_PX : above}px`;
}

/** @param {Element | null} element */
function show(element) {
  clearTimeout(timer);
  owner?.removeAttribute('aria-describedby');
  redraws.disconnect();
  bubble.remove();
  owner = element?.isConnected && element.getAttribute('data-tip') ? element : null;
  if (!owner) return;
  bubble.textContent = owner.getAttribute('data-tip');
  bubble.style.fontSize = getComputedStyle(owner.closest('.app') ?? document.body).fontSize;
  // The bubble of a control must not be in the way of the next click.
  bubble.style.pointerEvents = owner.matches('.term') ? 'auto' : 'none';
  (owner.closest('dialog') ?? document.body).append(bubble);
  bubble.showPopover();
  place(owner);
  owner.setAttribute('aria-describedby', bubble.id);
  redraws.observe(document.body, { subtree: true, childList: true, attributeFilter: ['data-tip'] });
}

/** @param {Event} event */
const explainedAt = ({ target }) => (target instanceof Element ? target.closest('[data-tip]') : null);
/** @param {Element | null} element */
const isWord = (element) => Boolean(element?.matches('.term, .badge, .dot') || (element && !element.closest('a, button, [role=button], label')));

/** Only a move counts: a word that a redraw puts under the pointer stays quiet. @param {PointerEvent} event */
function hover(event) {
  const element = event.target === bubble ? owner : explainedAt(event);
  if (event.pointerType === 'touch' || event.buttons || element === hovered) return;
  hovered = element;
  clearTimeout(timer);
  const delay = element ? DELAY_MS[isWord(element) ? 'word' : 'control'] : LINGER_MS;
  if (element !== owner) timer = window.setTimeout(() => show(element), delay);
}

/** @param {PointerEvent} event */
function press(event) {
  const element = explainedAt(event);
  if (event.target !== bubble) show(isWord(element) ? element : null);
  // The canvas would take it for a click, and drop the selection that the badge belongs to.
  if (element?.matches('.badge')) event.stopPropagation();
}

/** @param {FocusEvent} event */
function focus(event) {
  const element = explainedAt(event);
  if (element?.matches(':focus-visible, :has(:focus-visible)') && (!isOperating || isWord(element))) show(element);
}

/** @param {KeyboardEvent} event */
function key(event) {
  isOperating = event.key === 'Enter' || event.key === ' ';
  // This Esc is used up: it closes no dialog and clears no selection.
  if (event.key === 'Escape' && owner?.matches('.term:focus')) event.preventDefault();
  if (event.key === 'Escape' || (isOperating && !isWord(owner))) show(null);
}

export function watchTips() {
  window.addEventListener('pointermove', hover);
  document.documentElement.addEventListener('pointerleave', hover);
  window.addEventListener('pointerdown', press, true);
  window.addEventListener('focusin', focus);
  window.addEventListener('focusout', (event) => explainedAt(event) === owner && show(null));
  window.addEventListener('scroll', () => owner && place(owner), true);
  window.addEventListener('keydown', key, true);
}
