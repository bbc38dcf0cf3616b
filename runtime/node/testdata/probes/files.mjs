/* global probe, each, failure, fs -- from harness.mjs */
import fsp from "node:fs/promises";
import path from "node:path";
import readline from "node:readline";
import { once } from "node:events";
import { pathToFileURL } from "node:url";

const W = (file, text = "x") => (fs.mkdirSync(path.dirname(file), { recursive: true }), fs.writeFileSync(file, text));
const R = (file) => fs.readFileSync(file, "utf8");
const modeOf = (file) => (fs.lstatSync(file).mode & 0o7777).toString(8);
const tree = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const call = (name, ...args) => new Promise((resolve) => fs[name](...args, (error, ...rest) => resolve([error?.code ?? error, ...rest])));
const drain = async (stream) => { const all = []; for await (const chunk of stream) all.push(chunk); return all; };
/** A stream that is dropped must not be left to open its file in the folder of the next probe. */
const opened = async (file) => { const stream = fs.createReadStream(file); await once(stream, "open"); return stream; };
/** Gives a stream's events, up to its close. */
const events = (stream, last = "close") => new Promise((resolve) => {
  const seen = [];
  for (const name of ["open", "ready", "end", "finish", "drain", "error", "close"]) stream.on(name, (x) => (seen.push(x?.code ?? name), name === last && resolve(seen)));
});

await probe(
  // Reading and writing whole files.
  () => (W("a", "é"), each(["hex", "base64", "latin1", { encoding: "utf16le" }, null, { encoding: null }, "nope", 5, { flag: "zz" }], (o) => fs.readFileSync("a", o))),
  () => [fs.readFileSync("new", { flag: "a+" }), fs.existsSync("new")],
  () => (W("a"), each([pathToFileURL("a"), Buffer.from("a"), "a\0", {}, undefined, 1.5, -1, new URL("http://a.test/")], R)),
  () => each([5, null, undefined, {}, ["a"], new Uint16Array([0x6162]), new DataView(new ArrayBuffer(1)), Buffer.from("abcd").subarray(1, 3), new ArrayBuffer(1)], (d) => (fs.writeFileSync("a", d), R("a"))),
  () => each(["hex", { encoding: "base64" }, { flag: "a" }, { flag: "r+" }, { flag: "wx" }, { flag: "r" }, { flush: true }, { flush: 1 }, { flag: fs.constants.O_WRONLY | fs.constants.O_APPEND }], (o) => (fs.writeFileSync("a", "6162", o), fs.readFileSync("a"))),
  () => [0o600, "640", 0o4755].map((mode, i) => (fs.writeFileSync(`f${i}`, "", { mode }), modeOf(`f${i}`))),
  () => (fs.appendFileSync("a", "1", { mode: 0o600 }), fs.appendFileSync("a", "32", "hex"), [R("a"), modeOf("a"), each([{ flag: "ax" }], (o) => fs.appendFileSync("a", "", o))]),
  async () => (await fsp.writeFile("a", (async function* () { yield "61"; yield Buffer.from("b"); })(), "hex"), await fsp.appendFile("a", new Set(["c"])), R("a")),
  async () => (W("a", "source"), await fsp.writeFile("b", fs.createReadStream("a")), R("b")),
  async () => [await failure(() => fsp.writeFile("a", "x", { signal: AbortSignal.abort() })), fs.existsSync("a")],
  async () => { W("a"); const c = new AbortController(), read = fsp.readFile("a", { signal: c.signal }); c.abort(); return read; },
  async () => (W("a"), [await call("readFile", "a", { signal: AbortSignal.abort() }), await call("readFile", "a", "utf8"), await call("writeFile", "a", "y"), await call("unlink", "b")]),
  () => each([() => fs.readFile("a"), () => fs.readFile({}, String), () => fs.writeFile("a", 1, String), () => fs.chmod("a", "9", String)], (f) => f()),
  () => fsp.readFile({}),

  // Errors.
  async () => { W("f"); W("d/f"); const all = [];
    for (const run of [() => R("no"), () => R("d"), () => R("f/x"), () => fs.writeFileSync("d", ""), () => fs.readdirSync("f"), () => fs.mkdirSync("f"), () => fs.mkdirSync("no/x"),
      () => fs.mkdirSync("f", { recursive: true }), () => fs.mkdirSync("f/x/y", { recursive: true }), () => fs.rmdirSync("d"), () => fs.rmdirSync("f"), () => fs.unlinkSync("d"),
      () => fs.renameSync("no", "x"), () => fs.renameSync("f", "d"), () => fs.copyFileSync("no", "x"), () => fs.copyFileSync("d", "x"), () => fs.copyFileSync("f", "d"), () => fs.symlinkSync("x", "f"), () => fs.readlinkSync("f"),
      () => fs.realpathSync("no"), () => fs.chmodSync("no", 0), () => fs.truncateSync("no"), () => fs.accessSync("no"), () => fs.statSync("no"), () => fs.rmSync("d"),
      () => fs.mkdtempSync("no/x"), () => fs.closeSync(999), () => fs.readSync(999, Buffer.alloc(1)), () => fs.linkSync("f", "f"), () => fs.utimesSync("no", 0, 0), () => process.chdir("no"), () => fs.mkdirSync("")]) all.push(await failure(run));
    return all; },

  // Folders.
  () => [fs.mkdirSync("a/b/c", { recursive: true, mode: 0o750 }), fs.mkdirSync("a/b", { recursive: true }), fs.mkdirSync("a/b/d/", { recursive: true }), fs.mkdirSync("e", 0o1700), ...["a", "a/b/c", "e"].map(modeOf)],
  () => each([{ recursive: 1 }, { mode: "x" }, { mode: -1 }, null], (o) => fs.mkdirSync("a", o)),
  () => (W("é"), ["buffer", "hex", { encoding: "latin1" }].map((o) => fs.readdirSync(".", o))),
  () => (W("a/b/c"), W("z/y"), fs.symlinkSync("z", "l"), [fs.readdirSync(".", { recursive: true }), fs.readdirSync("a", { recursive: true, withFileTypes: true }).map((e) => [e.name, e.parentPath, e.isFile()])]),
  () => (W("z/y"), fs.symlinkSync("z", "l"), fs.readdirSync(".", { recursive: true, withFileTypes: true }).map((e) => [e.name, e.parentPath, e.isSymbolicLink()])),
  () => [fs.mkdtempSync("t-").length, modeOf(fs.mkdtempSync("t")), Buffer.isBuffer(fs.mkdtempSync("t", "buffer")), fs.mkdtempSync("t", { encoding: "hex" }).length],
  () => (W("d/f"), fs.symlinkSync("d", "l"), fs.rmSync("l"), fs.rmSync("no", { force: true }), [tree("."), each([{ recursive: "yes" }, { force: 1 }, { maxRetries: -1 }, null, { force: true }], (o) => fs.rmSync("d", o))]),
  () => (W("d/e/f"), fs.symlinkSync("e", "d/l"), fs.rmSync("d/l", { recursive: true }), [tree("d"), fs.rmSync("d", { recursive: true, maxRetries: 2, retryDelay: 1 }), tree(".")]),
  () => (W("f"), each(["no", "f/x", ""], (name) => fs.rmSync(name, { recursive: true }))),
  () => (W("f"), each(["no", "f/x", ""], (name) => fs.rmSync(name, { force: true }))),
  () => (W("d/f"), W("f"), fs.symlinkSync("d", "l"), [each(["no", "f", "l", "d"], (name) => fs.rmdirSync(name, { recursive: true })), tree(".")]),

  // Facts about files.
  () => (W("a"), fs.utimesSync("a", 1000.5, new Date(2e9 + 250)), Object.entries(fs.statSync("a")).map(([key, value]) => (/^[am]time|size|nlink|mode/.test(key) ? value : [key, typeof value]))),
  () => (W("a"), fs.utimesSync("a", "3", 4), Object.entries(fs.statSync("a", { bigint: true })).map(([key, value]) => (/^[am]time|size/.test(key) ? value : [key, typeof value]))),
  async () => (W("a"), [(await fsp.lstat("a", { bigint: true })).isFile(), fs.statSync("a") instanceof fs.Stats, fs.lstatSync("no", { throwIfNoEntry: false }), await call("stat", "no", { throwIfNoEntry: false })]),
  () => (W("a"), fs.linkSync("a", "b"), [fs.statSync("a").nlink, fs.statSync("a").ino === fs.fstatSync(fs.openSync("b")).ino, Math.abs(fs.statSync("a").birthtimeMs - Date.now()) < 6e4]),
  () => (W("a"), each([fs.constants.X_OK, fs.constants.R_OK | fs.constants.W_OK, null, 8, -1, "r"], (mode) => fs.accessSync("a", mode))),
  () => (W("a"), each([0o2750, "0600", "8", undefined, 1.5], (mode) => (fs.chmodSync("a", mode), modeOf("a")))),
  () => each([2, 4, -1, undefined, 1.5, "1"], (size) => (W("a", "123"), fs.truncateSync("a", size), R("a"))),
  () => (W("d/é"), fs.symlinkSync("d/é", "l", "file"), [fs.readlinkSync("l", "buffer"), fs.realpathSync("l"), fs.realpathSync.native("d/../l"), Buffer.isBuffer(fs.realpathSync("l", "buffer")), each(["odd"], (type) => fs.symlinkSync("a", "b", type))]),
  () => (fs.symlinkSync("l", "l"), each([fs.realpathSync, fs.statSync, fs.existsSync], (f) => f("l"))),
  () => (W("d/e/f"), fs.symlinkSync("d/e", "l"), process.chdir("l"), [process.cwd(), path.resolve(".."), path.relative("/", "x").endsWith("d/e/x")]),
  () => each([undefined, null, "", {}, ".", "a\0", pathToFileURL(".")], fs.existsSync),

  // Copying.
  () => (W("a", "new"), W("b", "older"), each([fs.constants.COPYFILE_EXCL, fs.constants.COPYFILE_FICLONE, 8, "1"], (mode) => (fs.copyFileSync("a", "b", mode), R("b")))),
  () => (W("a", "data"), fs.linkSync("a", "b"), fs.copyFileSync("a", "b"), R("a")),
  () => each([{}, { force: false }, { force: false, errorOnExist: true }, { errorOnExist: true }, { force: "no" }, { filter: 1 }, { filter: () => false }, { filter: async () => true }, { dereference: true, verbatimSymlinks: true }, "x"],
    (o) => (W("a", "new"), W("b", "old"), fs.cpSync("a", "b", o), R("b"))),
  () => { W("s/a"); W("s/skip/b"); W("s/keep/c"); const seen = []; fs.cpSync("s", "x/y", { recursive: true, filter: (...paths) => seen.push(paths) && !paths[0].endsWith("skip") }); return [seen.sort(), tree("x")]; },
  async () => (W("s/a"), W("s/b"), await fsp.cp("s", "d", { recursive: true, filter: async (from) => !from.endsWith("a") }), [tree("d"), await call("cp", "s", "e"), (await call("cp", "s/a", "e"))[0] ?? "copied"]),
  () => (W("s/a"), fs.symlinkSync("a", "s/l"), [{}, { verbatimSymlinks: true }].map((o, i) => (fs.cpSync("s", `d${i}`, { recursive: true, ...o }), fs.readlinkSync(`d${i}/l`)))),
  () => (W("s/a"), fs.chmodSync("s/a", 0o444), fs.chmodSync("s", 0o750), fs.utimesSync("s/a", 5, 7), fs.cpSync("s", "d", { recursive: true, preserveTimestamps: true }), [modeOf("d"), modeOf("d/a"), fs.statSync("d/a").mtimeMs]),
  () => (W("s/a"), W("d/b"), fs.chmodSync("s", 0o700), fs.chmodSync("d", 0o755), fs.cpSync("s", "d", { recursive: true }), [modeOf("d"), tree("d")]),
  () => (W("s/a"), W("f"), fs.symlinkSync("s", "l"), each([["s", "s"], ["s", "s/in"], ["s", "l/in"], ["s", "f"], ["f", "s"], ["no", "x"], ["f", "f"], ["l", "f"], ["s", "s2"]], ([from, to]) => fs.cpSync(from, to, { recursive: true }))),
  () => (W("a", "new"), W("t", "kept"), fs.symlinkSync("t", "l"), fs.cpSync("a", "l"), [R("t"), R("l")]),

  // Descriptors.
  () => each(["r", "r+", "w", "wx", "a", "ax+", "as", "rs+", "x", 0, null], (flags) => (W("a"), fs.closeSync(fs.openSync("a", flags)), R("a"))),
  () => (W("a", "0123456789"), each([[], [1, 2], [1, 2, 5], [0, 2, 5n], [0, 2, null], [0, 2, -1], [{ offset: 2 }], [{ position: 8 }], [0, 9], [9, 1], [-1, 1], [0, 0], [0, 1, -2], [0, 1, "1"], [0, 2, 99]],
    (args) => { const into = Buffer.alloc(4, "."); return [fs.readSync(fs.openSync("a"), into, ...args), `${into}`]; })),
  () => { W("a", "abcd"); const fd = fs.openSync("a"), into = new Uint16Array(2); return [fs.readSync(fd, into, 1, 2, 2), into, fs.readSync(fd, into, 0, 1), fs.readFileSync(fd, "utf8")]; },
  () => each([["x"], ["x", 2], ["61", 1, "hex"], ["é", null, "latin1"], [Buffer.from("wxyz"), 1], [Buffer.from("wxyz"), 1, 2, 3], [Buffer.from("wxyz"), { offset: 2, position: 1 }], [Buffer.from("w"), 2], [Buffer.from("w"), 0, 2], [new Uint16Array([0x6162]), 1], [5]],
    (args) => (W("a", "01234"), [fs.writeSync(fs.openSync("a", "r+"), ...args), fs.readFileSync("a", "latin1")])),
  () => (W("a", "01"), fs.writeSync(fs.openSync("a", "a"), "x", 0), R("a")),
  () => (W("a"), each([() => fs.writeSync(fs.openSync("a"), "x"), () => fs.readSync(fs.openSync("a", "w"), Buffer.alloc(1)), () => fs.closeSync("3"), () => fs.closeSync(-1)], (f) => f())),

  // Streams.
  async () => { W("a", "0123456789"); const all = [];
    for (const o of [{ start: 7 }, { end: 1 }, { start: 3, end: 3 }, { start: 20 }, { highWaterMark: 4 }, { start: 1, end: 5, highWaterMark: 2, encoding: "utf8" }, "hex", { encoding: "base64", highWaterMark: 4 }]) all.push(await drain(fs.createReadStream("a", o)));
    return all; },
  () => (W("a"), each([{ start: 2, end: 1 }, { start: -1 }, { end: "1" }, { highWaterMark: -1 }, { encoding: "nope" }, 5], (o) => fs.createReadStream("a", o).path)),
  async () => (W("a", "é😀"), fs.writeFileSync("b", "😀😀", "utf16le"), [await drain(fs.createReadStream("a", { highWaterMark: 1, encoding: "utf8" })), await drain(fs.createReadStream("b", { highWaterMark: 2, encoding: "utf16le" }))]),
  async () => (W("a"), [await events(fs.createReadStream("a").resume()), await events(fs.createReadStream("no")), await events(fs.createReadStream(".").resume()), await events(fs.createReadStream("a", { autoClose: false }).resume(), "end")]),
  () => drain(fs.createReadStream("no")),
  async () => { W("a", "abc"); const fd = fs.openSync("a"); fs.readSync(fd, Buffer.alloc(1)); return [await drain(fs.createReadStream(null, { fd, autoClose: false })), fs.closeSync(fd)]; },
  async () => { W("a", "abc"); const s = fs.createReadStream("a"); await events(s.resume()); return [s.bytesRead, s.path, s.fd, s.destroyed, s.closed, s.readable, s.readableEnded, s.pending]; },
  async () => { W("a", "abcde"); const s = fs.createReadStream("a", "utf8"), all = []; s.on("readable", () => { for (let c; (c = s.read(2)) !== null;) all.push(c); }); await once(s, "end"); return all; },
  async () => { W("a", "abc"); const s = fs.createReadStream("a", { highWaterMark: 1 }); for await (const chunk of s) return [chunk, s.destroyed]; },
  async () => { W("a", "abc"); const c = new AbortController(), s = fs.createReadStream("a", { highWaterMark: 1, signal: c.signal }); s.once("data", () => c.abort()); return events(s); },
  async () => { W("a"); const s = fs.createReadStream("a"); await once(s, "open"); s.destroy(Object.assign(new Error(), { code: "MINE" })); return events(s); },
  async () => { W("a", "abc"); const out = fs.createWriteStream("b", { highWaterMark: 1 }), s = fs.createReadStream("a", { highWaterMark: 1 }); s.pipe(out, { end: false }); await once(s, "end"); await once(out.end("!"), "close"); return R("b"); },
  async () => { W("a", "x".repeat(3e5)); await once(fs.createReadStream("a").pipe(fs.createWriteStream("b")), "finish"); return R("b").length; },
  async () => [await events(fs.createWriteStream("a").end("x")), await events(fs.createWriteStream("no/a").end("x")), await events(fs.createWriteStream("a", { flags: "wx" }))],
  async () => { W("a", "0123456789"); const s = fs.createWriteStream("a", { flags: "r+", start: 2 }); s.write("ab"); s.write("63", "hex"); await once(s.end("ZA==", "base64"), "close"); return [R("a"), s.bytesWritten, s.writableFinished, s.writable]; },
  async () => { const s = fs.createWriteStream("a", { encoding: "hex", mode: 0o600, flush: true }); s.write("61"); await new Promise((resolve) => s.close(resolve)); return [R("a"), modeOf("a")]; },
  async () => { const s = fs.createWriteStream("a", { highWaterMark: 4 }), said = [s.write("ab"), s.write("cd"), s.writableLength]; await once(s, "drain"); s.end(); return said; },
  async () => { const s = fs.createWriteStream("a").end(), seen = events(s); return [(await new Promise((resolve) => s.write("x", resolve))).code, (await seen).filter((name) => !/open|ready/.test(name))]; },
  async () => { const s = fs.createWriteStream("a"), said = each([null, 5, {}], (chunk) => s.write(chunk)); await events(s.end()); return said; },
  async () => { W("a"); const s = fs.createWriteStream("a", { flags: "r" }); s.write("x"); return (await events(s)).filter((name) => !/open|ready/.test(name)); },
  () => new Promise((resolve) => { const s = fs.createWriteStream("no/a").on("error", () => {}); s.write("x", (error) => resolve(error.code)); }),

  // Lines.
  async () => (W("a", "a\r\nb\n\nc\u2028d\re"), drain(readline.createInterface({ input: fs.createReadStream("a", { highWaterMark: 2 }), crlfDelay: Infinity }))),
  () => drain(readline.createInterface({ input: fs.createReadStream("no") })),
  async () => { W("a", "one\ntwo\nthree"); const said = [], lines = readline.createInterface(fs.createReadStream("a"), { write: (text) => said.push(text) });
    lines.setPrompt("$ "); lines.prompt(); lines.question("never?", { signal: AbortSignal.abort() }, String); lines.question("name?", {}, (line) => said.push(`answer ${line}`)); lines.write("z");
    for (const name of ["line", "pause", "close"]) lines.on(name, (line) => said.push(line ?? name));
    await once(lines, "close"); return [said, lines.getPrompt(), each([0], () => lines.question("", String))]; },
  async () => { W("a"); const c = new AbortController(), lines = readline.promises.createInterface({ input: await opened("a") }), asked = lines.question("?", { signal: c.signal }); c.abort(); return asked; },
  async () => (W("a", "x\n"), drain(readline.createInterface({ input: await opened("a"), signal: AbortSignal.abort() }))),
);
