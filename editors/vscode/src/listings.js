// The read-only documents that show an expansion or JavaScript beside its source.

import { EventEmitter, Uri, ViewColumn, window, workspace } from "vscode";

const SCHEME = "hql-listing";

/** @typedef {{ text: string, language: "hql" | "javascript" }} Listing */

/** There is one for each language, so that asking again opens no more tabs. */
export class Listings {
  /** @type {Map<string, string>} */
  #texts = new Map();
  /** @type {EventEmitter<Uri>} */
  #changes = new EventEmitter();
  #registration = workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.#changes.event,
    provideTextDocumentContent: (uri) => this.#texts.get(uri.path) ?? "",
  });

  /** @param {Listing} listing */
  async show({ text, language }) {
    const uri = Uri.from({ scheme: SCHEME, path: language === "hql" ? "/expansion.hql" : "/output.js" });
    this.#texts.set(uri.path, text);
    this.#changes.fire(uri);
    await window.showTextDocument(uri, { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: true });
  }

  dispose() {
    this.#registration.dispose();
    this.#changes.dispose();
  }
}
