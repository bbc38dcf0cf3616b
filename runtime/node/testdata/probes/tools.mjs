/* global probe, each, fs, util -- from harness.mjs */
import { execFileSync, execSync, spawnSync } from "node:child_process";
import { createHash, createHmac, randomBytes, randomFillSync, randomUUID } from "node:crypto";

const run = (...args) => { const { error, pid, ...rest } = spawnSync(...args); return [rest, pid > 0, error && [error.message, error.code, error.errno, error.syscall, error.path, error.spawnargs]]; };
const sh = (command, options) => run("/bin/sh", ["-c", command], { encoding: "utf8", ...options });
const thrown = (f) => { try { return f(); } catch ({ message, status, signal, stdout, stderr, code }) { return { message, status, signal, stdout, stderr, code }; } };
const parse = (args, options, rest) => thrown(() => util.parseArgs({ args: args.split(" ").filter(Boolean), options, ...rest }));
const flags = { all: { type: "boolean", short: "a" }, file: { type: "string", short: "f" }, tag: { type: "string", short: "t", multiple: true, default: ["none"] }, v: { type: "boolean", multiple: true }, color: { type: "boolean", default: true } };
const lines = ["", "-a --file x", "--file=x=y -fz", "-avvf x", "-afx -t1 -t 2", "--file", "--file -a", "-f -a", "--file=-a", "--file -", "--all=1", "--other", "-o", "one - -- -a two", "--no-color", "--no-file", "--file= --file=b", "--__proto__ --=x"];

await probe(
  () => run("echo", ["a b", "$HOME", 5]),
  () => [sh("echo out; echo err >&2; exit 3"), sh("kill -TERM $$"), sh("printf hi", { encoding: "hex" }), sh("printf hi", { encoding: "buffer" })],
  () => (fs.writeFileSync("plain", "echo ran $1"), [run("no-such-program", ["x"]), run("./plain"), run("echo", { cwd: "no" }), fs.chmodSync("plain", 0o755), run("./plain", ["1"], { encoding: "utf8" })]),
  () => (fs.mkdirSync("d"), fs.writeFileSync("d/tool", "#!/bin/sh\npwd", { mode: 0o755 }), [run("./tool", { cwd: "d", encoding: "utf8" }), run("tool", { env: { PATH: `${process.cwd()}/d` }, encoding: "utf8" }), run("ls", { env: { PATH: "/no" } })]),
  () => (process.env.SET_HERE = "1", [sh("echo $SET_HERE"), sh("echo $SET_HERE$A$B$C", { env: { A: 1, B: undefined, C: null } }), run("/usr/bin/env", { env: {}, encoding: "utf8" })]),
  () => [sh("cat", { input: "é" }), sh("cat", { input: Uint8Array.of(97) }), sh("cat"), sh("cat", { input: "61", encoding: "hex" }), sh("wc -c", { input: "x".repeat(1e6) }), sh("cat", { input: "x", stdio: ["ignore", "pipe", "pipe"] }), sh("cat", { input: "x", stdio: ["inherit", "pipe", "pipe"] })],
  () => [sh("echo a; echo b >&2", { stdio: "ignore" }), sh("echo a; echo b >&2", { stdio: [null, "ignore"] }), (console.log("before"), sh("echo between", { stdio: "inherit" })), sh("echo to-output >&2", { stdio: [0, "pipe", 1] }), sh("echo stream", { stdio: ["pipe", process.stdout] })],
  () => (sh("echo saved", { stdio: ["ignore", fs.openSync("log", "w"), "pipe"] }), sh("cat", { stdio: [fs.openSync("log"), "pipe", "pipe"] })),
  () => [run("sleep", ["60"], { timeout: 50 }), run("sleep", ["60"], { timeout: 50, killSignal: "SIGKILL" }), run("sleep", ["60"], { timeout: 50, killSignal: 2 }), sh("echo quick", { timeout: 60000 })],
  () => { const { error, signal, stdout } = spawnSync("yes", { maxBuffer: 10 }); return [error.code, signal, stdout.length > 10, spawnSync("head", ["-c", "2000000", "/dev/zero"]).error.code, spawnSync("head", ["-c", "2000000", "/dev/zero"], { maxBuffer: Infinity }).stdout.length]; },
  () => [run("echo", ["$0", "a  b"], { shell: true, encoding: "utf8" }), sh("echo $0", { argv0: "named" }), run("echo $0", { shell: "sh", encoding: "utf8" }), run("true", null, { windowsHide: true })],
  () => each([[], [""], [1], ["a\0"], ["true", "x"], ["true", ["a\0"]], ["true", [], "x"], ["true", [], null], ...[{ cwd: 1 }, { timeout: -1 }, { timeout: "1" }, { maxBuffer: -1 }, { killSignal: "NOPE" }, { stdio: "x" }, { input: 1 }, { shell: 1 }, { argv0: 1 }].map((o) => ["true", o])], (args) => spawnSync(...args).status),
  () => [execSync("echo a | tr a b"), execSync("cat", { input: "x", encoding: "utf8" }), execFileSync("echo", ["a;b"], { encoding: "utf8" }), execFileSync("pwd", { cwd: "/" }), execSync("true", { stdio: "ignore" })],
  () => [() => execSync("echo o; echo e >&2; exit 2", { stdio: "pipe", encoding: "utf8" }), () => execFileSync("false", ["x"]), () => execFileSync("no-such-program"), () => execSync("exec sleep 60", { timeout: 50 })].map(thrown),
  () => execSync("echo passed-on >&2").length,
  () => [process.getuid(), process.geteuid(), process.getgid(), process.getegid()],

  () => each(["md5", "SHA1", "sha224", "sha256", "sha-256", "RSA-SHA256", "sha384", "sha512", "sha512-256", "sha3-256", "nope", 1], (name) => createHash(name).update("é").digest("hex")),
  () => each(["hex", "base64", "base64url", "latin1", "buffer", undefined, "nope"], (encoding) => createHash("md5").digest(encoding)),
  () => each([["61", "hex"], ["6", "hex"], ["é", "latin1"], [Uint16Array.of(1)], [Buffer.from("xa").subarray(1)], [1], [], [new ArrayBuffer(1)]], (args) => createHash("md5").update(...args).digest("hex")),
  () => each([["key"], [Buffer.alloc(200, 1)], ["6b", { encoding: "hex" }], [new ArrayBuffer(1)], [1]], (args) => createHmac("sha256", ...args).update("a").digest("hex")),
  () => { const hash = createHash("sha1").update("a"), copy = hash.copy(); return [hash.update("b").digest("hex"), copy.digest("hex"), each(["digest", "copy", "update"], (name) => hash[name]("hex"))]; },
  () => [each([0, 3, 70000, 1.5, -1, "1", NaN], (size) => randomBytes(size).length), Buffer.isBuffer(randomBytes(1)), randomBytes(16).equals(randomBytes(16)), randomUUID().length],
  () => new Promise((resolve) => { const result = randomBytes(2, (error, bytes) => resolve([result, error, bytes.length])); }),
  () => [[...randomFillSync(new Uint32Array(4), 1, 2)].map(Boolean), each([[9], [0, 9]], (args) => randomFillSync(Buffer.alloc(2), ...args))],
  () => each([new Float32Array(1), new DataView(new ArrayBuffer(1)), [], new Uint8Array(65537), new BigInt64Array(1)], (view) => crypto.getRandomValues(view).length),

  ...[{}, { allowPositionals: true, allowNegative: true, tokens: true }, { strict: false, tokens: true }, { strict: false, allowNegative: true }].flatMap((rest) => lines.map((line) => () => parse(line, flags, rest))),
  () => each([{ args: "a" }, { strict: 1 }, { options: [] }, ...[{}, { type: "number" }, { type: "string", short: "ab" }, { type: "string", default: 1 }, { type: "string", multiple: true, default: "a" }, { type: "boolean", multiple: 1 }].map((a) => ({ options: { a } }))], (config) => util.parseArgs({ args: [], ...config })),
  () => util.parseArgs({ strict: false }),
);
