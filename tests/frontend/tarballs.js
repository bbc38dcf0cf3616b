// Runs `npm run pack -- --host` once, and installs its tarballs with no network and no other hqlc.

import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { before } from "node:test";
import { project, repository } from "./support.js";

export const { HQLC } = process.env;
delete process.env.HQLC;
delete process.env.NODE_TEST_CONTEXT; // or Node runs no tests for a child process

export const platform = `${process.platform}-${process.arch}`;
export const { version } = JSON.parse(readFileSync(join(repository, "npm/hqlc/package.json"), "utf8"));
export const dist = project();
export const tarball = (name) => dist.path(`${name}-${version}.tgz`);

const BUILDING_GO_MS = 20 * 60_000;
before(() => dist.runFor(BUILDING_GO_MS, "npm", "--prefix", repository, "run", "pack", "--", "--host", "--out", dist.root));

export function npm(dir, ...args) {
  return dir.run("npm", ...args, "--offline", "--no-audit", "--no-fund", "--no-update-notifier", "--cache", dir.path(".npm"));
}

export async function install(dir, ...names) {
  dir.write("package.json", `{"private": true}`);
  await npm(dir, "install", ...names.map(tarball));
  // Each package has a link of its own. Through one to a whole scope, a later npm install would prune the repository's.
  mkdirSync(dir.path("node_modules/@types"));
  for (const name of ["esbuild", "vite", "@types/node"]) {
    symlinkSync(join(repository, "node_modules", name), dir.path(`node_modules/${name}`));
  }
}

export const hqlc = (dir, ...args) => dir.run(dir.path("node_modules/.bin/hqlc"), ...args);

export async function withHqlc(files) {
  const dir = project(files);
  await install(dir, "hqlc", `hqlc-${platform}`);
  return dir;
}
