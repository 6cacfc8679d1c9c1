// When completions are offered, and their list under a plain input. The editor has CodeMirror's list.
// Tab takes the marked option. Enter does so only after an arrow key, as a new name may be meant.

/** @typedef {{ typed: string, options: { text: string, kind: string }[] }} Completions */
/** @typedef {(line: string) => Completions} Complete */

/**
 * Unless they are asked for, options are offered only at the end of a word.
 * @param {Complete} complete @param {string} line @param {number} cursor @param {boolean} isAskedFor
 */
export function offerAt(complete, line, cursor, isAskedFor) {
  const offer = complete(line.slice(0, cursor));
  const isAtWordEnd = offer.typed !== '' && !/^[\p{L}\p{N}_]/u.test(line.slice(cursor));
  return offer.options.length > 0 && (isAskedFor || isAtWordEnd) ? offer : undefined;
}

let lists = 0;

class Completer {
  list = Object.assign(document.createElement('ul'), { className: 'completions', id: `completions-${lists++}`, hidden: true });
  /** @type {Completions} */
  offer = { typed: '', options: [] };
  marked = 0;
  /** The user has asked for the list, or moved in it. */
  isChosen = false;
  isAccepting = false;

  /** @param {HTMLInputElement} input @param {Complete} complete */
  constructor(input, complete) {
    this.input = input;
    this.complete = complete;
    Object.assign(this.list, { role: 'listbox', ariaLabel: 'Completions' });
    input.autocomplete = 'off';
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', this.list.id);
    input.addEventListener('input', () => this.isAccepting || this.afterTyping());
    input.addEventListener('keydown', (event) => this.press(event), { capture: true });
    for (const name of ['blur', 'pointerdown']) input.addEventListener(name, () => this.close());
    // The field keeps the focus.
    this.list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  get cursor() {
    return this.input.selectionEnd ?? 0;
  }

  /** Waits for the page to read the text, so that the names are those of the net as it is now. */
  afterTyping() {
    this.close();
    setTimeout(() => document.activeElement === this.input && this.open(false));
  }

  /** @param {boolean} isAskedFor */
  open(isAskedFor) {
    const offer = offerAt(this.complete, this.input.value, this.cursor, isAskedFor);
    if (!offer) return this.close();
    this.offer = offer;
    this.isChosen = isAskedFor;
    this.list.replaceChildren(...offer.options.map((option, index) => this.item(option, index)));
    this.list.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = this.list;
    const field = this.input.getBoundingClientRect();
    const fitsBelow = field.bottom + height < (visualViewport?.height ?? innerHeight);
    this.list.style.left = `${Math.min(field.left, innerWidth - width)}px`;
    this.list.style.top = `${fitsBelow ? field.bottom : field.top - height}px`;
    this.mark(0);
  }

  /** @param {Completions['options'][number]} option @param {number} index */
  item({ text, kind }, index) {
    const item = Object.assign(document.createElement('li'), { id: `${this.list.id}-${index}`, role: 'option', textContent: text });
    item.dataset.kind = kind;
    item.addEventListener('click', () => this.accept(index));
    return item;
  }

  close() {
    this.list.hidden = true;
    this.input.removeAttribute('aria-activedescendant');
  }

  /** @param {number} index */
  mark(index) {
    const items = [...this.list.children];
    this.marked = (index + items.length) % items.length;
    items.forEach((item, at) => item.setAttribute('aria-selected', String(at === this.marked)));
    this.input.setAttribute('aria-activedescendant', `${this.list.id}-${this.marked}`);
  }

  /** @param {number} index */
  accept(index) {
    this.close();
    const { typed, options } = this.offer;
    this.input.setSelectionRange(this.cursor - typed.length, this.cursor);
    this.isAccepting = true;
    // Unlike setRangeText, this counts as typing: it can be undone, and Enter commits it.
    document.execCommand('insertText', false, options[index]?.text ?? typed);
    this.isAccepting = false;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { key } = event;
    if (key === ' ' && event.ctrlKey) this.open(true);
    else if (this.list.hidden || event.isComposing) return;
    else if (key === 'ArrowDown' || key === 'ArrowUp') {
      this.mark(this.marked + (key === 'ArrowDown' ? 1 : -1));
      this.isChosen = true;
    } else if ((key === 'Tab' && !event.shiftKey) || (key === 'Enter' && this.isChosen)) this.accept(this.marked);
    else if (key === 'Escape') this.close();
    else return this.close();
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** @param {Element} parent @param {Complete} complete */
export function completeInput(parent, complete) {
  const input = parent.querySelector('input');
  if (input) parent.append(new Completer(input, complete).list);
}
