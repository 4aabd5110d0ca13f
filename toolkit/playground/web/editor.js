// One of the three editors. Its colours and its messages come from Python.

import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";

const setColours = StateEffect.define();
const colours = StateField.define({
  create: () => Decoration.none,
  update: (marks, { changes, effects }) => effects.find((each) => each.is(setColours))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  #words = new Compartment();
  #labels = [];
  #onEdit;

  constructor(parent, onEdit) {
    this.view = new EditorView({ parent });
    this.#onEdit = onEdit;
  }

  // With a new history, so that undoing never brings back another work. Tab is left to move the focus.
  load(text) {
    const extensions = [
      lineNumbers(), lintGutter(), history(), highlightSpecialChars(), colours, this.#words.of(this.#labels),
      keymap.of([{ key: "Enter", run: insertNewlineKeepIndent }, { key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorState.tabSize.of(8),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && this.#onEdit(state.doc.toString())),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  label(name, hint) {
    this.#labels = [placeholder(hint), EditorView.contentAttributes.of({ "aria-label": name })];
    this.view.dispatch({ effects: this.#words.reconfigure(this.#labels) });
  }

  #range(start, end) {
    const within = (offset) => Math.max(0, Math.min(Math.trunc(Number(offset)) || 0, this.view.state.doc.length));
    return { from: within(start), to: Math.max(within(start), within(end)) };
  }

  colour(stains) {
    const marks = stains.flatMap(([start, end, kind]) => {
      const { from, to } = this.#range(start, end);
      return from < to && /^(ink\d|is-[a-zA-Z-]+)$/.test(kind) ? [Decoration.mark({ class: kind }).range(from, to)] : [];
    });
    this.view.dispatch({ effects: setColours.of(Decoration.set(marks, true)) });
  }

  // `render` gives the element that shows a message when the pointer is over its place.
  underline(messages, render) {
    const diagnostics = messages.map((message) => ({
      ...this.#range(...message.place.slice(1)),
      severity: message.severity === "note" ? "info" : message.severity,
      message: message.text,
      renderMessage: () => render(message),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  select(start, end) {
    const { from, to } = this.#range(start, end);
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    this.view.focus();
  }

  replace(edits) {
    this.view.dispatch({ changes: edits.map(({ place, text }) => ({ ...this.#range(...place.slice(1)), insert: text })) });
  }
}
