// `npm run pack` writes what is shipped to dist/. With `-- --host` it leaves out other platforms.

import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { packExtension } from "../../editors/vscode/pack.js";
import { goNotices } from "./notices.js";
import { npm, repository, run } from "./tools.js";

/** @typedef {{ os: string, cpu: string, GOOS: string, GOARCH: string }} Platform Node's names, and Go's. */

/** @type {Platform[]} */
const PLATFORMS = [
  { os: "linux", cpu: "x64", GOOS: "linux", GOARCH: "amd64" },
  { os: "linux", cpu: "arm64", GOOS: "linux", GOARCH: "arm64" },
  { os: "darwin", cpu: "x64", GOOS: "darwin", GOARCH: "amd64" },
  { os: "darwin", cpu: "arm64", GOOS: "darwin", GOARCH: "arm64" },
  { os: "win32", cpu: "x64", GOOS: "windows", GOARCH: "amd64" },
];

const PLUGIN = "esbuild-plugin-hql";

/** @param {string} name A package in npm/. */
function manifestOf(name) {
  return JSON.parse(readFileSync(join(repository, "npm", name, "package.json"), "utf8"));
}

const { version } = manifestOf("hqlc");

/** @param {Platform} platform */
function packageName({ os, cpu }) {
  return `@hqlc/${os}-${cpu}`;
}

/**
 * @param {string} folder
 * @param {object} manifest
 */
function writeManifest(folder, manifest) {
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

/**
 * @param {string} name A package in npm/.
 * @param {string} folder
 */
function copyPackage(name, folder) {
  for (const part of ["package.json", "README.md", ...manifestOf(name).files]) {
    cpSync(join(repository, "npm", name, part), join(folder, part), { recursive: true });
  }
}

/**
 * hqlc carries the plugin's package inside it, so that its tarball installs with no registry.
 * The platforms are added only here: in the workspace, npm would look for them in one.
 * @param {string} folder
 */
function stageHqlc(folder) {
  copyPackage("hqlc", folder);
  copyPackage(PLUGIN, join(folder, "node_modules", PLUGIN));
  const optionalDependencies = Object.fromEntries(PLATFORMS.map((platform) => [packageName(platform), version]));
  writeManifest(folder, { ...manifestOf("hqlc"), optionalDependencies });
}

/**
 * @param {Platform} platform
 * @param {string} folder
 */
function stagePlatform(platform, folder) {
  const { os, cpu, GOOS, GOARCH } = platform;
  // Without cgo the program is static, so one build serves every C library.
  const env = { GOOS, GOARCH, CGO_ENABLED: "0" };
  const program = join(folder, "bin", os === "win32" ? "hqlc.exe" : "hqlc");
  run("go", ["build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "./cmd/hqlc"], env);
  writeFileSync(join(folder, "THIRD-PARTY-NOTICES.txt"), goNotices("./cmd/hqlc", env));
  const description = `The hqlc program for ${os} on ${cpu}, which the package hqlc runs`;
  writeManifest(folder, { name: packageName(platform), version, description, os: [os], cpu: [cpu], preferUnplugged: true });
}

/**
 * Has a package laid out in an empty folder, and writes its tarball.
 * @param {string} destination
 * @param {(folder: string) => void} stage
 */
function pack(destination, stage) {
  const folder = mkdtempSync(join(tmpdir(), "hqlc-pack-"));
  try {
    stage(folder);
    const [{ filename }] = JSON.parse(npm(["pack", folder, "--json", "--pack-destination", destination]));
    console.log(join(destination, filename));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const { values: flags } = parseArgs({ options: { host: { type: "boolean" }, out: { type: "string" } } });
const platforms = PLATFORMS.filter(({ os, cpu }) => !flags.host || (os === process.platform && cpu === process.arch));
if (platforms.length === 0) throw new Error(`hqlc has no package for ${process.platform} on ${process.arch}`);

const destination = resolve(flags.out ?? join(repository, "dist"));
mkdirSync(destination, { recursive: true });
pack(destination, stageHqlc);
pack(destination, (folder) => copyPackage(PLUGIN, folder));
for (const platform of platforms) pack(destination, (folder) => stagePlatform(platform, folder));
console.log(await packExtension(destination, version));
