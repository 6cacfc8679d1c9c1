// A thin binding to CodeMirror. Undo belongs to the page, which shares it with the canvas.
import { acceptCompletion, autocompletion, moveCompletionSelection, selectedCompletion } from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { Annotation, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { offerAt } from './completion.js';

const LONG_TEXT = 500_000;

// One pattern serves every format: comments, keywords, transition names, operators and numbers.
const KINDS = ['comment', 'keyword', 'label', 'operator', 'number'];
const TOKENS = new RegExp(
  [
    /(#.*|<!--.*?-->|\/\*.*?\*\/|^layout:.*)/,
    /(^\s*(?:init|target|places|capacity|param|label|silent):|^\s*(?:claim|(?:strongly +|weakly +)?fair):(?!.*->)|^\s*(?:claim|lane)(?= +[^:]+:)|\b(?:always|eventually|never|next|until|implies|leads to|terminates|fires|[AE]?[FGX]|[AEU])\b(?<=^\s*claim\b[^:]*:.*)|^\s*for(?= +\S+ +in )|^\s*(?:vars|rules|init|target|invariants)\s*$|^(?:tr|pl|net)\s|\b(?:PLACE|MARKING|TRANSITION|CONSUME|PRODUCE|and|or|not|enabled|exactly|deadlock|unless|reset|move)\b|<\/?[A-Za-z][\w-]*)/,
    /(^[^\s:#<]+:|(?<=^\s*claim )[^\s:#]+:)/,
    /(->|→|\+>|[<>!]=|[+=≥≤≠])/,
    /((?:^|\s|[=>:*(,])\d+\b)/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'g',
);
const STYLES = KINDS.map((kind) => Decoration.mark({ class: `syntax-${kind}` }));
const matcher = new MatchDecorator({
  regexp: TOKENS,
  decoration: (match) => STYLES[match.slice(1).findIndex((group) => group !== undefined)] ?? null,
});
const highlighting = ViewPlugin.define(
  (view) => ({
    decorations: matcher.createDeco(view),
    /** @param {import('@codemirror/view').ViewUpdate} update */
    update(update) {
      this.decorations = matcher.updateDeco(update, this.decorations);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

/** @type {import('@codemirror/state').StateEffectType<import('@codemirror/view').DecorationSet>} */
const replaceMarks = StateEffect.define();
const marks = StateField.define({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(replaceMarks))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** @type {import('@codemirror/state').AnnotationType<boolean>} */
const fromPage = Annotation.define();

/** The one stretch in which two texts differ. @param {string} old @param {string} text */
function difference(old, text) {
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  let tail = 0;
  while (from < shorter && old[from] === text[from]) from++;
  while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
}

/** @param {EditorView} view @param {string} text */
function showText(view, text) {
  const changes = difference(view.state.doc.toString(), text);
  const cursor = view.hasFocus ? { selection: { anchor: changes.from + changes.insert.length } } : {};
  view.dispatch({ changes, annotations: fromPage.of(true), ...cursor });
}

/** A stretch of the text, in UTF-16 units. @typedef {{ start: number, end: number, isError: boolean, message: string }} Mark */

/** @param {EditorView} view @param {Mark[]} all */
function showMarks(view, all) {
  const { doc } = view.state;
  const ranges = [];
  for (const { start, end, isError, message } of all) {
    const line = doc.lineAt(Math.min(start, doc.length));
    // A fault at the end of a line is shown on the character before it.
    const from = Math.max(line.from, Math.min(start, line.to - 1));
    const to = Math.min(line.to, Math.max(end, from + 1));
    if (isError) ranges.push(Decoration.line({ class: 'line-error' }).range(line.from));
    const look = { class: isError ? 'mark-error' : 'mark-warning', attributes: { title: message } };
    if (from < to) ranges.push(Decoration.mark(look).range(from, to));
  }
  view.dispatch({ effects: replaceMarks.of(Decoration.set(ranges, true)) });
}

/** Takes the first option if none is selected. @type {import('@codemirror/view').Command} */
function takeCompletion(view) {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/** @param {import('./completion.js').Complete} complete */
function completion(complete) {
  /** @type {import('@codemirror/autocomplete').CompletionSource} */
  const source = ({ state, pos, explicit }) => {
    const line = state.doc.lineAt(pos);
    const offer = offerAt(complete, line.text, pos - line.from, explicit);
    if (!offer) return null;
    const options = offer.options.map(({ text, kind }) => ({ label: text, type: kind }));
    return { from: pos - offer.typed.length, options, filter: false };
  };
  return [
    autocompletion({
      override: [source],
      // So Enter takes an option only after an arrow key, as a new name may be meant.
      selectOnOpen: false,
      activateOnTypingDelay: 0,
      interactionDelay: 0,
      icons: false,
      optionClass: ({ type }) => `completion-${type}`,
    }),
    keymap.of([{ key: 'Tab', run: takeCompletion }]),
  ];
}

/** @param {Element} parent @param {(text: string) => void} onChange @param {import('./completion.js').Complete} complete */
export function createEditor(parent, onChange, complete) {
  const view = new EditorView({
    parent,
    extensions: [
      lineNumbers(),
      completion(complete),
      keymap.of(defaultKeymap),
      placeholder('t: 2 a + b -> c\ninit: a = 4, b >= 1\ntarget: c >= 2'),
      highlighting,
      marks,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Net text', tabindex: '0' }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !update.transactions.some((change) => change.annotation(fromPage))) {
          onChange(update.state.doc.toString());
        }
      }),
    ],
  });
  // A long text is put in by a task of its own, so that opening it never holds the page up.
  let waiting = 0;
  /** @param {boolean} isSlow @param {() => void} change */
  const inTurn = (isSlow, change) => {
    if (!isSlow && waiting === 0) return change();
    waiting++;
    setTimeout(() => {
      waiting--;
      change();
    });
  };
  return {
    /** @param {string} text */
    setText: (text) => inTurn(text.length > LONG_TEXT, () => showText(view, text)),

    /** @param {Mark[]} all */
    setMarks: (all) => inTurn(false, () => showMarks(view, all)),

    /** @param {number} position */
    reveal(position) {
      view.dispatch({ selection: { anchor: Math.min(position, view.state.doc.length) }, scrollIntoView: true });
      view.focus();
    },

    destroy: () => view.destroy(),
  };
}
