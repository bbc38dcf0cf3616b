/* global probe, each, failure, sleep, util -- from harness.mjs */
import assert from "node:assert";
import EventEmitter, { once } from "node:events";
import path from "node:path";
import timers from "node:timers/promises";
import url from "node:url";
import { isBuiltin } from "node:module";

const parts = (u) => [u.href, u.origin, u.protocol, u.username, u.password, u.host, u.hostname, u.port, u.pathname, u.search, u.hash].join(" ");
const fails = (f) => { try { return f(); } catch ({ name, code, operator, actual, expected, generatedMessage }) { return [name, code, operator, actual, expected, generatedMessage]; } };
const raise = (value) => () => { throw value; };
const nested = { b: [1, { c: new Map([[1, { d: "x".repeat(30) }]]) }], a: 1234567.891, n: 1234567n, get g() { return 1; }, get o() { return {}; }, set o(_) {}, long: Array.from({ length: 30 }, (_, i) => i) };
const paths = ["", ".", "..", "/", "//", "//a", "/..", "a/", "/a/b/", "a/../..", ".a", "a.", "a.b.c", "a//b/", "..."];

await probe(
  () => each(["http://1.2.3.999", "http://0x7f.1", "http://[0:0::1]:80/", "http://[::ffff:1.2.3.4]", "HTTP://Bücher.example:0080/a/../%2e/b c?d e'#f`", "file://localhost/C|/a", "file:c:\\a", "blob:https://a.test/x", "blob:ws://a.test/", "a:b c ?d", "a://h/./p", "web+x:/.//p",
    "http://a b", "http://u:p@a@h.test", "http://xn--a.test", "http://a.test:65536", " \thttp://a\n.test ", "http://faß.test", "http://a.test/\ud800", "//a", undefined], (input) => parts(new URL(input))),
  () => each([["x", "http://a.test/b/c"], ["?", "http://a.test/?a#b"], ["x", "mailto:a"], ["#x", "mailto:a"], ["http://b.test", "bad"], ["x", null], ["", "http://a.test/#a"], ["x", ""], []], (args) => [URL.canParse(...args), URL.parse(...args)?.href]),
  () => Object.entries({ protocol: ["https", "a", "1"], username: ["é:"], password: [""], host: ["b.test", "b.test:1/x", "", "b.test:x"], hostname: ["b.test:1", "[::1]", "1.1"], port: ["", 80, "8x", "x", 65536], pathname: ["a?b", "", "../c"], search: ["", "?", "a#b"], hash: ["", "#", "a b"], href: ["a:b", "bad"] })
    .map(([part, values]) => each(values, (value) => Object.assign(new URL("http://u:p@a.test:81/p?q#h"), { [part]: value }).href)),
  () => { const u = new URL("http://a.test/?a=%7e&b"), p = u.searchParams, seen = [u.href]; p.append("c", "d e"); seen.push(u.search); u.search = "z=1"; seen.push([...p]); p.delete("z"); seen.push(u.href); u.href = "a:?y"; return [seen, p.size, JSON.stringify(u)]; },
  () => each([undefined, null, "??a=b=c&&=&%zz=%C3a+&é", 5, { a: [1, 2], b: undefined }, [["a", 1]], new Map([["a", "\ud800"]]), [["a"]], [["a", 1, 2]], ["ab"], new URLSearchParams("a=1")], (init) => `${new URLSearchParams(init)}`),
  () => { const p = new URLSearchParams("a=1&b=2&a=3&a=1"), seen = []; p.delete("a", 1); p.forEach(function (...args) { seen.push(this, args.length); }, "self"); p.set("c", "~*'"); return [`${p}`, seen, p.has("a", 3), p.has("a", 1), p.has("a", undefined), each(["get", "has", "append", "delete"], (name) => p[name]())]; },
  () => each(["file:///a%20b", "file://localhost/a", "file://h/a", "file:///a%2Fb", "file:///%zz", "http://a.test", "bad", 5, new URL("file:///é")], url.fileURLToPath),
  () => each(["/a b/", "/%#?\n\t\\é", "/a/../b", "/[x]^|~{}`\"<>", "/!$&'()*+,:;=@", 5], (name) => url.pathToFileURL(name, { windows: false }).href),
  () => each(["Bücher.example", "xn--iñvalid.test", "a b", "", "1.1"], url.domainToASCII),
  () => paths.map((p) => ["normalize", "dirname", "basename", "extname", "parse", "isAbsolute"].map((name) => path[name](p))),
  () => paths.map((p) => ["", "..", "/a", "a/"].map((q) => [path.join(p, q), path.resolve("/r", p, q), path.relative(`/${p}`, `/${q}`)].join(" "))),
  () => each([() => path.basename("a.js", 1), () => path.basename("/a.js/", ".js"), () => path.basename("/a/.js", ".js"), () => path.basename("a", "a"), () => path.join("a", null), () => path.format("a"), () => path.format({ dir: "a", root: "/", base: "b", name: "c" }), () => path.relative("a")], (f) => f()),

  ...[{ compact: true }, { compact: true, breakLength: 20 }, { compact: false }, { compact: 1 }, { depth: 0 }, { depth: null }, { sorted: true }, { sorted: (a, b) => (a < b ? 1 : -1) }, { getters: true }, { getters: "get" }, { getters: "set" },
    { numericSeparator: true }, { maxArrayLength: 1, maxStringLength: 2, depth: 9 }, { colors: true }, { breakLength: Infinity }].map((options) => () => JSON.stringify(util.inspect(nested, options))),
  () => [util.inspect([1], true), util.inspect({ a: {} }, false, 0, true), util.inspect({ a: { b: 1 } }, undefined, -1), util.inspect({ get a() { throw new Error("no"); } }, { getters: true })],
  () => { util.inspect.defaultOptions.depth = 0; const shown = [util.format({ a: {} }, { a: { b: 1 } }), util.inspect([[1]])]; util.inspect.defaultOptions = { depth: 2 }; return shown; },
  () => util.inspect({ a: { [util.inspect.custom]: (depth, options) => [depth, options.maxArrayLength, options.sorted].join() } }, { maxArrayLength: 7 }),
  () => [["%s %d %i %f", -0, "0x10", 1.9, "1.5x"], ["%j %O %c|%%", undefined, { a: 1 }, "css"], ["%s", 1n, null], ["%", 1], ["%s"], [1, "a"], ["%s", Symbol.iterator], ["%d", {}], ["%%"], ["%s", [1, [2]]]].map((args) => util.format(...args)),
  async () => { const named = util.promisify(function name(a, callback) { callback(null, [this, a], 2); }); return [named.name, await named.call("self", 1), util.promisify(named) === named, await util.promisify(setImmediate)(3), each([1], util.promisify)]; },
  async () => { const seen = [], listen = (w) => seen.push([w.name, w.message, w.code, w.detail]); process.on("warning", listen);
    const old = util.deprecate((x) => x + 1, "old", "DEP1"); seen.push(old(1), old(2));
    process.emitWarning("a"); process.emitWarning("b", "Mine", "C1"); process.emitWarning("c", { type: "T", code: "C2", detail: "d" }); process.emitWarning(new RangeError("e"));
    await sleep(1); process.off("warning", listen); return [seen, each([[1], ["a", 1]], (args) => process.emitWarning(...args))]; },
  () => each([[], [class {}], [class {}, {}]], (args) => util.inherits(...args)),
  () => Object.keys(util.types).filter((name) => /^is(Date|RegExp|Map|Set|Promise|Proxy|NativeError|AsyncFunction|GeneratorFunction|(Any)?ArrayBuffer|ArrayBufferView|BoxedPrimitive|TypedArray|Uint8Array)$/.test(name)).sort()
    .map((name) => [new Date(), /a/, new Map(), new Set(), Promise.resolve(), new Proxy({}, {}), new Error(), async () => {}, function* () {}, new ArrayBuffer(1), new DataView(new ArrayBuffer(1)), Object(1), Buffer.alloc(1), {}, 1].findIndex(util.types[name])),

  () => [[1, "1"], [NaN, NaN], [0, -0], [[, 1], [undefined, 1]], [{ a: undefined }, { b: undefined }], [{ [Symbol.iterator]: 1 }, {}], [Object.create(null), {}], [[], {}], [new Error("a"), new Error("b")], [new Error("a", { cause: 1 }), new Error("a", { cause: 2 })], // eslint-disable-line no-sparse-arrays
    [new Set([[1], 2]), new Set([2, [1]])], [new Set([1]), new Set(["1"])], [new Map([[{}, 1]]), new Map([[{}, 2]])], [new Map([[1, [2]]]), new Map([[1, [2]]])], [Uint8Array.of(1), Int8Array.of(1)], [Buffer.of(1), Uint8Array.of(1)], [Float32Array.of(0), Float32Array.of(-0)],
    [new Date(1), new Date(2)], [Object(1), Object(2)], [new URL("a:1"), new URL("a:2")], [new Proxy([1], {}), [1]], [() => {}, () => {}], [Object.assign(/a/g, { lastIndex: 1 }), /a/g], [new ArrayBuffer(1), new ArrayBuffer(2)], [null, undefined]]
    .map(([a, b]) => `${util.isDeepStrictEqual(a, b)} ${each([0], () => assert.deepEqual(a, b))[0] === undefined}`),
  () => ["equal", "notEqual", "strictEqual", "notStrictEqual", "deepEqual", "notDeepStrictEqual"].map((name) => [[1, "1"], [1, 2, "mine"], [1, 1], [1]].map((args) => [fails(() => assert[name](...args)), fails(() => assert.strict[name](...args))])),
  () => [() => assert(0), () => assert.ok(0, new RangeError()), () => assert.fail(), () => assert.fail("m"), () => assert.match(1, /1/), () => assert.doesNotMatch(1, /2/), () => assert.match("a", "a"), () => assert.ifError(0), () => assert.ifError(null)].map(fails),
  () => each([TypeError, RangeError, /^TypeError: a$/, /b/, { message: /a/ }, { message: "b" }, { code: undefined }, new TypeError("a"), () => true, () => 1, "a", "m", {}, 5], (expected) => assert.throws(raise(new TypeError("a")), expected)),
  async () => [await failure(() => assert.throws(() => {}, TypeError, "m")), await failure(() => assert.rejects(async () => {})), await failure(() => assert.doesNotThrow(raise(new Error("a")))), await failure(() => assert.doesNotReject(Promise.reject(new Error("a")), TypeError)), each([1], assert.throws)],
  () => Promise.all([raise(new RangeError()), () => 1, 1, Promise.reject(new Error())].map((run) => assert.rejects(run).catch((error) => error.code ?? error.name))),

  () => { const e = new EventEmitter(), seen = [], f = () => seen.push("f"); e.on("newListener", (name, l) => seen.push(name, l === f)).on("removeListener", (name, l) => seen.push(name, (l.listener ?? l) === f));
    e.once("a", f).on("a", f).prependOnceListener("a", () => {}); seen.push(e.listenerCount("a"), e.listenerCount("a", f), e.rawListeners("a")[1].listener === f, e.emit("a"), e.emit("b")); e.removeAllListeners(); return [seen, e.eventNames()]; },
  () => each([() => new EventEmitter().emit("error", 1), () => new EventEmitter().on("a", 1), () => new EventEmitter().off("a"), () => new EventEmitter().setMaxListeners(-1), () => new EventEmitter().setMaxListeners(2).getMaxListeners(), () => Object.assign({}, EventEmitter.prototype).on("a", String).emit("a")], (f) => f()),
  async () => { const e = new EventEmitter().setMaxListeners(1).on("a", String).on("a", String); return [(await once(process, "warning"))[0].name, e.listenerCount("a")]; },
  () => new Promise((resolve) => { const seen = [], e = new EventEmitter({ captureRejections: true }); e.on(EventEmitter.errorMonitor, () => seen.push("monitor")).on("error", (x) => resolve([seen, x])).on("a", () => Promise.reject(1)).emit("a"); }),
  async () => { const e = new EventEmitter(), c = new AbortController(), waits = [once(e, "a", { signal: c.signal }), once(c.signal, "abort").then(([event]) => event.type), once(e, "b")]; c.abort("why"); e.emit("error", "bad");
    return [(await Promise.allSettled(waits)).map(({ value, reason }) => value ?? [reason.name, reason.cause]), e.eventNames()]; },
  () => { const t = new EventTarget(), seen = [], c = new AbortController(), f = (e) => seen.push([e.target === t, e.bubbles, e.detail]); t.addEventListener("a", f); t.addEventListener("a", f); t.addEventListener("a", f, true);
    t.addEventListener("a", { handleEvent: () => seen.push("signal") }, { signal: c.signal }); t.addEventListener("a", (e) => (e.preventDefault(), e.stopImmediatePropagation()), { once: true }); t.addEventListener("a", () => seen.push("last"));
    seen.push(t.dispatchEvent(new CustomEvent("a", { cancelable: true, bubbles: true, detail: 1 }))); c.abort(); t.removeEventListener("a", f, { capture: true }); seen.push(t.dispatchEvent(new Event("a"))); return [seen, each([() => t.dispatchEvent({ type: "a" }), () => new Event(), () => t.addEventListener("a", 1)], (g) => g())]; },
  () => new Promise((resolve) => { const t = new EventTarget(); process.once("uncaughtException", (...args) => resolve(args)); t.addEventListener("a", raise("thrown")); t.dispatchEvent(new Event("a")); }),
  () => { const c = new AbortController(), any = AbortSignal.any([c.signal]), seen = []; c.signal.addEventListener("abort", () => seen.push(1)); c.signal.onabort = (e) => seen.push(e.target.aborted); c.abort(null); c.abort(2);
    return [seen, any.reason, AbortSignal.abort().reason.code, c, each([() => new AbortSignal(), () => AbortSignal.timeout(-1), () => AbortSignal.timeout("1"), () => AbortSignal.any([1])], (f) => f())]; },
  () => [new DOMException("m", "NotFoundError"), new DOMException("m", { name: "Odd", cause: 1 }), new DOMException()].map(({ name, message, code, cause }) => [name, message, code, cause]),
  () => { const memory = new ArrayBuffer(2); return [structuredClone({ memory }, { transfer: [memory] }), memory.byteLength, each([[], [() => {}], [Symbol()], [new WeakMap()], [new Proxy({}, {})], [1, { transfer: [{}] }], [Buffer.alloc(1)], [new (class A { a = 1; })()]], (args) => structuredClone(...args))]; },
  () => { const error = new RangeError("m", { cause: [1] }), copy = structuredClone(error); return [copy.name, copy.cause, copy.stack === error.stack, Object.keys(copy)]; },
  () => each([() => new WeakRef(1), () => new FinalizationRegistry(), () => queueMicrotask(1), () => setTimeout("code"), () => process.nextTick(), () => process.hrtime(1), () => process.hrtime([1]), () => process.chdir(1), () => process.kill(process.pid, "NOPE"), () => process.exit("x"), () => (process.exitCode = 1.5)], (f) => f()),
  () => Promise.all([[1, "v"], [1, 1, { signal: AbortSignal.abort() }], [1, 1, { signal: 1 }], [1, 1, { ref: 1 }], [1, 1, null]].map((args) => timers.setTimeout(...args).catch((error) => error.code))),
  () => new Promise((resolve) => { const immediate = setImmediate(() => resolve("ran")); clearTimeout(undefined); clearInterval(setTimeout(resolve, 0, "cleared")); immediate.ref(); }),
  () => new Promise((resolve) => { const keep = setTimeout(resolve, 60000); process.once("SIGUSR2", (...args) => (clearTimeout(keep), resolve(args))); process.kill(process.pid, "SIGUSR2"); }),
  () => new Promise((resolve) => { process.once("rejectionHandled", () => resolve("handled late")).once("unhandledRejection", (_, promise) => setImmediate(() => promise.catch(String))); Promise.reject(1); }),
  () => [Object.keys(process.memoryUsage()), typeof process.memoryUsage.rss(), process.getBuiltinModule("node:nope"), ["fs", "node:fs/promises", "node:nope", "test", "node:test", "dns/x"].map(isBuiltin), each([Symbol()], (value) => (process.env.A = value))],
  () => { process.env.TZ = "Asia/Tokyo"; const hours = new Date(0).getHours(); delete process.env.TZ; return hours; },
);

let rounds = 0;
process.on("beforeExit", (code) => { console.log("beforeExit", code); if (++rounds < 3) setTimeout(() => {}, 1); });
process.on("exit", () => console.log("exit", process.exitCode));
