// The licences of the code by others that a Go program or a bundle contains.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { repository, run } from "./tools.js";

const NOTICE_FILE = /^(?:licen[cs]e|copying|notice|attrib|patents)(?![a-z]*\.go$)/i;

/**
 * Returns the notices of Go itself, and of each module that a program links.
 * @param {string} program A Go package.
 * @param {Record<string, string>} env Chooses the platform.
 */
export function goNotices(program, env) {
  const [root, version] = run("go", ["env", "GOROOT", "GOVERSION"]).trim().split(/\r?\n/);
  const format = "{{if and .Module (not .Module.Main)}}{{.Module.Path}} {{.Module.Version}}\t{{.Module.Dir}}\t{{.Dir}}{{end}}";
  const packages = run("go", ["list", "-deps", "-f", format, program], env).split(/\r?\n/).filter(Boolean);

  // A package that was taken from elsewhere keeps its own notice, in its folder or one above.
  /** @type {Map<string, { root: string, folders: Set<string> }>} */
  const modules = new Map([[`Go ${version}`, { root, folders: new Set([root]) }]]);
  for (const line of packages.sort()) {
    const [title, root, folder] = line.split("\t");
    const module = modules.get(title) ?? { root, folders: new Set([root]) };
    modules.set(title, module);
    for (let at = folder; at !== root; at = dirname(at)) module.folders.add(at);
  }
  return notices(modules);
}

/**
 * Returns the notices of the npm packages in some bundles.
 * @param {import("esbuild").Metafile[]} bundles Built at the root of the repository.
 */
export function bundleNotices(...bundles) {
  /** @type {Map<string, { root: string, folders: Set<string> }>} */
  const packages = new Map();
  for (const input of bundles.flatMap(({ inputs }) => Object.keys(inputs)).sort()) {
    const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (!folder) continue;
    const root = join(repository, folder);
    const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    packages.set(`${name} ${version}`, { root, folders: new Set([root]) });
  }
  return notices(packages);
}

/** @param {Map<string, { root: string, folders: Set<string> }>} parts By title. */
function notices(parts) {
  const sections = [...parts].flatMap(([title, { root, folders }]) => {
    const files = [...folders].flatMap(noticesIn);
    if (files.length === 0) throw new Error(`${title} has no licence file in ${root}`);
    return files.map((file) => section(`${title}: ${relative(root, file).replaceAll(sep, "/")}`, file));
  });
  return ["hqlc contains the following software.\n", ...sections].join("\n");
}

/** @param {string} folder */
function noticesIn(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name)).map(({ name }) => join(folder, name));
}

/**
 * @param {string} title
 * @param {string} file
 */
function section(title, file) {
  return `${title}\n${"=".repeat(title.length)}\n\n${readFileSync(file, "utf8").trim()}\n`;
}
