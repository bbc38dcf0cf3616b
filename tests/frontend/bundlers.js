// Runs tests on the newest and the oldest version of each bundler.

import { describe } from "node:test";
import * as esbuild from "esbuild";
import * as oldest from "oldest-bundlers";
import react from "@vitejs/plugin-react";
import * as vite from "vite";

export function onEachEsbuild(tests) {
  for (const each of [esbuild, oldest.esbuild]) describe(`esbuild ${each.version}`, () => tests(each));
}

/** The tests also get the React plugin for that Vite. */
export function onEachVite(tests) {
  for (const each of [{ vite, react }, oldest]) describe(`Vite ${each.vite.version}`, () => tests(each.vite, each.react));
}
