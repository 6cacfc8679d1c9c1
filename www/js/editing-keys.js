// The editor's keys. CodeMirror's standard ones would bring its whole support for languages along.
// What is not listed here, the browser does itself.
import * as commands from '@codemirror/commands';
import { EditorSelection } from '@codemirror/state';

/** @param {boolean} isForward @returns {import('@codemirror/view').Command} */
const erase = (isForward) => (view) => {
  const { main } = view.state.selection;
  const { from, to } = main.empty ? EditorSelection.range(main.head, view.moveByChar(main, isForward).head) : main;
  view.dispatch({ changes: { from, to }, scrollIntoView: true, userEvent: 'delete' });
  return true;
};

/** @type {import('@codemirror/view').KeyBinding[]} */
export const editingKeys = [
  { key: 'ArrowLeft', run: commands.cursorCharLeft, shift: commands.selectCharLeft, preventDefault: true },
  { key: 'ArrowRight', run: commands.cursorCharRight, shift: commands.selectCharRight, preventDefault: true },
  { key: 'ArrowUp', run: commands.cursorLineUp, shift: commands.selectLineUp, preventDefault: true },
  { key: 'ArrowDown', run: commands.cursorLineDown, shift: commands.selectLineDown, preventDefault: true },
  { key: 'PageUp', run: commands.cursorPageUp, shift: commands.selectPageUp },
  { key: 'PageDown', run: commands.cursorPageDown, shift: commands.selectPageDown },
  { key: 'Home', run: commands.cursorLineBoundaryBackward, shift: commands.selectLineBoundaryBackward, preventDefault: true },
  { key: 'End', run: commands.cursorLineBoundaryForward, shift: commands.selectLineBoundaryForward, preventDefault: true },
  { key: 'Mod-Home', mac: 'Cmd-ArrowUp', run: commands.cursorDocStart, shift: commands.selectDocStart },
  { key: 'Mod-End', mac: 'Cmd-ArrowDown', run: commands.cursorDocEnd, shift: commands.selectDocEnd },
  { key: 'Mod-a', run: commands.selectAll },
  { key: 'Enter', run: commands.insertNewlineKeepIndent, shift: commands.insertNewlineKeepIndent },
  { key: 'Backspace', run: erase(false), shift: erase(false) },
  { key: 'Delete', run: erase(true) },
  { key: 'Mod-Backspace', mac: 'Alt-Backspace', run: commands.deleteGroupBackward },
  { key: 'Mod-Delete', mac: 'Alt-Delete', run: commands.deleteGroupForward },
];
