// The list of completions under the cursor, for the editor and for plain inputs alike.
// Tab takes the marked option. Enter does so only after an arrow key, as a new name may be meant.

/** @typedef {{ typed: string, options: { text: string, kind: string }[] }} Completions */
/** @typedef {(line: string) => Completions} Complete */
/**
 * @typedef {object} Field
 * @property {HTMLElement} element What has the focus.
 * @property {() => [string, string]} line The text before the cursor, and after it.
 * @property {() => { left: number, top: number, bottom: number } | null} cursor
 * @property {(length: number, text: string) => void} replace Replaces the end of the text before the cursor.
 */

let lists = 0;

class Completer {
  list = Object.assign(document.createElement('ul'), { className: 'completions', id: `completions-${lists++}`, hidden: true });
  /** @type {Completions} */
  offer = { typed: '', options: [] };
  marked = 0;
  isChosen = false;

  /** @param {Element} parent @param {Field} field @param {Complete} complete */
  constructor(parent, field, complete) {
    this.field = field;
    this.complete = complete;
    const { element } = field;
    Object.assign(this.list, { role: 'listbox', ariaLabel: 'Completions' });
    parent.append(this.list);
    element.setAttribute('aria-autocomplete', 'list');
    element.setAttribute('aria-controls', this.list.id);
    element.addEventListener('keydown', (event) => this.press(event), { capture: true });
    for (const name of ['blur', 'pointerdown']) element.addEventListener(name, () => this.close());
    // The field keeps the focus.
    this.list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  /** Waits for the page to read the text, so that the names are those of the net as it is now. */
  afterTyping() {
    this.close();
    setTimeout(() => document.activeElement === this.field.element && this.open(false));
  }

  /** @param {boolean} isAskedFor */
  open(isAskedFor) {
    const [before, after] = this.field.line();
    const [offer, cursor] = [this.complete(before), this.field.cursor()];
    const isAtWordEnd = offer.typed !== '' && !/^[\p{L}\p{N}_]/u.test(after);
    if (!cursor || offer.options.length === 0 || !(isAskedFor || isAtWordEnd)) return this.close();
    this.offer = offer;
    this.isChosen = isAskedFor;
    this.list.replaceChildren(...offer.options.map((option, index) => this.item(option, index)));
    this.list.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = this.list;
    const fitsBelow = cursor.bottom + height < (visualViewport?.height ?? innerHeight);
    this.list.style.left = `${Math.min(cursor.left, innerWidth - width)}px`;
    this.list.style.top = `${fitsBelow ? cursor.bottom : cursor.top - height}px`;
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
    this.field.element.removeAttribute('aria-activedescendant');
  }

  /** @param {number} index */
  mark(index) {
    const items = [...this.list.children];
    this.marked = (index + items.length) % items.length;
    items.forEach((item, at) => item.setAttribute('aria-selected', String(at === this.marked)));
    this.field.element.setAttribute('aria-activedescendant', `${this.list.id}-${this.marked}`);
  }

  /** @param {number} index */
  accept(index) {
    this.close();
    this.field.replace(this.offer.typed.length, this.offer.options[index]?.text ?? this.offer.typed);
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

/** @param {Element} parent @param {import('@codemirror/view').EditorView} view @param {Complete} complete */
export function completeEditor(parent, view, complete) {
  const head = () => view.state.selection.main.head;
  /** @type {Field} */
  const field = {
    element: view.contentDOM,
    line() {
      const { from, text } = view.state.doc.lineAt(head());
      return [text.slice(0, head() - from), text.slice(head() - from)];
    },
    cursor: () => view.coordsAtPos(head()),
    replace(length, insert) {
      const from = head() - length;
      view.dispatch({ changes: { from, to: head(), insert }, selection: { anchor: from + insert.length } });
    },
  };
  return new Completer(parent, field, complete);
}

/** @param {Element} parent @param {Complete} complete */
export function completeInput(parent, complete) {
  const element = parent.querySelector('input');
  if (!element) return;
  const head = () => element.selectionEnd ?? 0;
  let isAccepting = false;
  /** @type {Field} */
  const field = {
    element,
    line: () => [element.value.slice(0, head()), element.value.slice(head())],
    cursor: () => element.getBoundingClientRect(),
    replace(length, text) {
      element.setSelectionRange(head() - length, head());
      isAccepting = true;
      // Unlike setRangeText, this counts as typing: it can be undone, and Enter commits it.
      document.execCommand('insertText', false, text);
      isAccepting = false;
    },
  };
  const completer = new Completer(parent, field, complete);
  element.autocomplete = 'off';
  element.addEventListener('input', () => isAccepting || completer.afterTyping());
}
