// The heads that editors colour as keywords, taken from the compiler's own tables.

import { readFileSync } from "node:fs";

/** The clauses of forms, which mean nothing alone. */
const CLAUSES = ["default", "else", "catch", "finally", "static", "getter", "setter", "constructor"];

/** @param {string} path */
const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

/** Returns the names of the core forms and operators, the built-in macros, and the clauses. */
export function keywords() {
  const forms = read("macro/forms.txt").split(/\r?\n\r?\n/).map((paragraph) => paragraph.split(/\r?\n/)[0]);
  const macros = /\(export \[([^\]]*)\]/.exec(read("stdlib/core.hql"))?.[1];
  if (!macros) throw new Error("stdlib/core.hql has no list of exports");
  const names = [...forms, macros, ...CLAUSES].flatMap((text) => text.trim().split(/\s+/));
  return [...new Set(names)].filter((name) => name !== "as" && !/^%\w/.test(name));
}
