// The editor of the source, and the viewers of what it becomes.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { hql } from "./language.js";

/** @import { Extension } from "@codemirror/state" */
/** @import { Problem } from "./compiler.js" */

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--accent)" },
  { tag: [tags.literal, tags.null], color: "var(--constant)" },
  { tag: [tags.string, tags.regexp], color: "var(--string)" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.className], color: "var(--call)" },
  { tag: tags.propertyName, color: "var(--type)" },
  { tag: tags.bracket, color: "var(--faint)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
]);

/** @param {string} label */
const basics = (label) => [lineNumbers(), bracketMatching(), syntaxHighlighting(colours), EditorView.contentAttributes.of({ "aria-label": label })];

/**
 * @param {HTMLElement} parent
 * @param {string} label
 * @param {Extension} language
 */
export function createViewer(parent, label, language) {
  const view = new EditorView({ parent, extensions: [basics(label), language, EditorState.readOnly.of(true)] });
  return {
    /** @param {string} text */
    show: (text) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } }),
  };
}

/**
 * @param {HTMLElement} parent
 * @param {() => void} onEdit
 */
export function createEditor(parent, onEdit) {
  const extensions = [
    basics("HQL source"),
    hql,
    EditorView.lineWrapping,
    history(),
    closeBrackets(),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
    EditorView.updateListener.of((update) => update.docChanged && onEdit()),
  ];
  const view = new EditorView({ parent, extensions });
  return {
    text: () => view.state.doc.toString(),
    /**
     * This is no edit, and cannot be undone: that could bring back a link's code, and compile it unasked.
     * @param {string} doc
     */
    load: (doc) => view.setState(EditorState.create({ doc, extensions })),
    /** @param {Problem[]} problems */
    underline: (problems) => view.dispatch(setDiagnostics(view.state, problems)),
  };
}
