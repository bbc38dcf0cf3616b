import fs, { readFileSync, writeFileSync } from "node:fs";
import * as fsp from "fs/promises";
import path from "path";
import { createInterface } from "node:readline";
import { pathToFileURL, fileURLToPath } from "node:url";
import { once } from "node:events";

const log = console.log;
const attempt = (f) => {
  try {
    log(f());
  } catch (e) {
    log(e.name, e.message, { ...e });
  }
};

writeFileSync("a b.txt", "héllo\n");
fs.appendFileSync("a b.txt", Buffer.from("more\r\nlast"));
log(readFileSync("a b.txt", "utf8"), readFileSync(pathToFileURL("a b.txt")), fs.existsSync("a b.txt"), fs.existsSync("none"));
log(fs.mkdirSync("d/e/f", { recursive: true }), fs.mkdirSync("d/e", { recursive: true }));
fs.copyFileSync("a b.txt", "d/copy");
fs.symlinkSync("copy", "d/link");
fs.cpSync("d/e", "d/g", { recursive: true });
log(fs.readdirSync("d", { recursive: true }).sort(), fs.readdirSync("d", { withFileTypes: true }).map((e) => [e.name, e.isFile(), e.isDirectory()]));
log(fs.statSync("d/link").size, fs.lstatSync("d/link").isSymbolicLink(), fs.readlinkSync("d/link"), fs.statSync("none", { throwIfNoEntry: false }));
for (const name of ["readFile", "stat", "lstat", "readdir", "unlink", "rmdir", "access", "rm"]) attempt(() => fs[`${name}Sync`]("none"));
attempt(() => readFileSync("d"));
attempt(() => fs.mkdirSync("d"));
attempt(() => fs.rmdirSync("d"));
attempt(() => fs.readdirSync("d/copy"));
attempt(() => fs.renameSync("none", "other"));
attempt(() => writeFileSync("d/copy", "", { flag: "wx" }));
attempt(() => writeFileSync("x", 5));
attempt(() => readFileSync());
attempt(() => fs.rmSync("none", { force: true }));

const fd = fs.openSync("raw", "w+");
const bytes = Buffer.alloc(3);
log(fs.writeSync(fd, "abcdef"), fs.readSync(fd, bytes, 0, 3, 2), String(bytes), fs.closeSync(fd));
fs.writeSync(1, "straight out\n");

await fsp.writeFile("p", "00ff", "hex");
log(await fsp.readFile("p", { encoding: "base64" }), await fsp.readFile("none").catch((e) => e.code));
await fsp.rm("d", { recursive: true });
log(await new Promise((resolve) => fs.readdir(".", (error, names) => resolve([error, names]))));
for await (const line of createInterface({ input: fs.createReadStream("a b.txt") })) log([line]);
await once(fs.createReadStream("a b.txt").pipe(fs.createWriteStream("piped")), "close");
log(readFileSync("piped", "latin1"), path.basename(fileURLToPath(pathToFileURL("é #1"))));

const paths = ["", ".", "..", "/", "a", "a/", "/a/b.c.d", "a//b/../c/", ".rc", "a.", "../x.y/"];
for (const p of paths) log([p], path.normalize(p), path.dirname(p), path.basename(p), path.extname(p), path.isAbsolute(p), path.parse(p).name);
for (const p of paths) log(paths.map((q) => `${path.join(p, q)} ${path.resolve("/r", p, q)} ${path.relative(`/r/${p}`, `/r/${q}`)}`).join("|"));
log(path.parse("/a/b.txt"), path.format({ dir: "a", name: "b", ext: "c" }), path.format(path.parse("/b")), path.basename("a/b.txt", ".txt"));
attempt(() => path.join("a", 1));
