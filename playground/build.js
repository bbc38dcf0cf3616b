// `npm run playground` builds the playground and serves it. See docs/playground.md for the flags.

import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { build, context } from "esbuild";
import { keywords } from "../editors/keywords.js";
import { bundleNotices, goNotices } from "../npm/pack/notices.js";
import { repository, run } from "../npm/pack/tools.js";

const COMPILER_PACKAGE = "./playground/wasm";
const FOR_BROWSERS = { GOOS: "js", GOARCH: "wasm" };

/**
 * Its name does not end in .gz, as some hosts would then have the browser unzip it first.
 * @param {string} site
 */
function buildCompiler(site) {
  const url = "compiler.bin";
  const file = join(site, url);
  rmSync(file, { force: true }); // go build overwrites only what it wrote
  run("go", ["build", "-buildvcs=false", "-ldflags=-s -w", "-o", file, COMPILER_PACKAGE], FOR_BROWSERS);
  const zipped = gzipSync(readFileSync(file));
  rmSync(file);
  writeFileSync(file, zipped);
  return { url, bytes: zipped.length };
}

function examples() {
  const folder = join(repository, "examples");
  const names = readdirSync(folder).filter((name) => name.endsWith(".hql"));
  return Object.fromEntries(names.map((name) => [basename(name, ".hql"), readFileSync(join(folder, name), "utf8")]));
}

/** @param {string} site */
async function buildSite(site) {
  mkdirSync(site, { recursive: true });
  const options = /** @type {const} */ ({ absWorkingDir: repository, bundle: true, minify: true, metafile: true });
  const programWorker = await build({
    ...options,
    entryPoints: ["playground/src/program-worker.js"],
    alias: { "node:util": "node-inspect-extracted" },
    write: false,
  });
  const constants = { COMPILER: buildCompiler(site), EXAMPLES: examples(), KEYWORDS: keywords(), PROGRAM_WORKER: programWorker.outputFiles[0].text };
  const page = await build({
    ...options,
    entryPoints: ["main.js", "compiler-worker.js", "style.css"].map((name) => `playground/src/${name}`),
    outdir: site,
    alias: { "go:wasm_exec": join(run("go", ["env", "GOROOT"]).trim(), "lib/wasm/wasm_exec.js") },
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
  });
  cpSync(join(repository, "playground/index.html"), join(site, "index.html"));
  const notices = [goNotices(COMPILER_PACKAGE, FOR_BROWSERS), bundleNotices(page.metafile, programWorker.metafile)];
  writeFileSync(join(site, "THIRD-PARTY-NOTICES.txt"), notices.join("\n"));
}

const { values: flags } = parseArgs({
  options: { out: { type: "string" }, port: { type: "string" }, "no-serve": { type: "boolean" } },
});
const site = resolve(flags.out ?? join(repository, "dist/playground"));
console.log(`Building the playground in ${site}`);
await buildSite(site);
if (!flags["no-serve"]) {
  const server = await context({});
  const { port } = await server.serve({ servedir: site, host: "127.0.0.1", ...(flags.port && { port: Number(flags.port) }) });
  console.log(`Serving it at http://127.0.0.1:${port}/`);
}
