// Node's module hooks for HQL. They run on a thread of their own.

import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Compiler, CONDITION, LIBRARY, withInlineMap } from "esbuild-plugin-hql/internal/compiler";
import { render, withCode } from "esbuild-plugin-hql/internal/messages";
import { CompileError } from "./index.js";

const STDERR = 2;

const compiler = new Compiler({}, { bundle: true, sourceMap: true });

/** @type {import("node:module").ResolveHook} */
export const resolve = (specifier, context, next) => {
  if (specifier === LIBRARY) return { url: LIBRARY, shortCircuit: true };
  return next(specifier, { ...context, conditions: [...context.conditions, CONDITION] });
};

/** @type {import("node:module").LoadHook} */
export const load = async (url, context, next) => {
  const path = url.startsWith("file:") ? fileURLToPath(url) : url;
  if (path !== LIBRARY && (path === url || !path.endsWith(".hql"))) return next(url, context);
  const output = await compiler.compile(path);
  // This thread's console goes through the main one, which may exit first.
  for (const warning of output.warnings) writeSync(STDERR, `${render("warning", withCode(warning))}\n`);
  if (output.errors.length > 0) throw new CompileError(output.errors, output.warnings);
  return { format: "module", source: withInlineMap(output), shortCircuit: true };
};
