import assert from "node:assert";
import EventEmitter from "node:events";
import util from "node:util";
import os from "node:os";

const log = console.log;
const attempt = (f) => {
  try {
    log(f());
  } catch (e) {
    log("threw", e.name, e.code === undefined || typeof e.code === "number" ? "" : e.code);
  }
};

log(process.argv.slice(2), process.env.GREETING, process.platform, os.EOL, os.type(), typeof process.cwd(), typeof process.hrtime.bigint());
process.env.COUNT = 1;
log([process.env.COUNT], process.getBuiltinModule("node:util") === util, process.getBuiltinModule("nothing"), performance.now() > 0);
process.stdout.write("no newline, ");
process.stdout.write(new Uint8Array([65, 10]));

const url = new URL("../c d?x=1&y=é#top", "https://user:pw@example.com:8080/a/b/");
url.searchParams.append("z", "a b&c");
log(url, `${url}`, JSON.stringify(url), new URLSearchParams({ a: "1" }), URL.canParse("nope"), Object.fromEntries(url.searchParams));
attempt(() => new URL("nope"));

const encoded = new TextEncoder().encode("é😀");
const decoder = new TextDecoder();
log(encoded, [...encoded].map((byte) => decoder.decode(Uint8Array.of(byte), { stream: true })), decoder.decode(Uint8Array.of(0xef, 0xbb, 0xbf, 0xff, 65)));
log(new TextEncoder().encodeInto("aé😀", new Uint8Array(5)), btoa("é?"), atob("6T8="));
attempt(() => new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(0xff)));
attempt(() => btoa("😀"));
attempt(() => atob("*"));

const buffer = Buffer.concat([Buffer.from("68c3a9", "hex"), Buffer.from([1, 2]), Buffer.from("_-8", "base64url")]);
log(buffer, ["hex", "base64", "base64url", "latin1", "utf16le"].map((e) => buffer.toString(e)), buffer.slice(0, 3).toString(), JSON.stringify(buffer));
log(buffer.readUInt16BE(3), buffer.writeInt16LE(-2, 0), buffer.indexOf(Buffer.from([1, 2])), Buffer.byteLength("é"), Buffer.alloc(3, "ab"), Buffer.isBuffer(buffer), buffer instanceof Buffer);

const original = { date: new Date(0), map: new Map([[1, new Set([2])]]), bytes: Uint8Array.of(1), pattern: /a/g, point: new (class { x = 1; })() };
original.self = original;
const copy = structuredClone(original);
log(copy, copy.map === original.map, structuredClone(new RangeError("r")) instanceof RangeError);
attempt(() => structuredClone({ f() {} }));

const emitter = new EventEmitter();
emitter.on("e", (x) => log("on", x)).once("e", (x) => log("once", x)).prependListener("e", () => log("first"));
log(emitter.emit("e", 1), emitter.emit("e", 2), emitter.listenerCount("e"), emitter.removeAllListeners().emit("e"));
attempt(() => emitter.emit("error", new TypeError("t")));
function Legacy() { EventEmitter.call(this); }
util.inherits(Legacy, EventEmitter);
new Legacy().on("x", log).emit("x", "inherited");

log(util.format("%s=%d", "a", 1), await util.promisify((x, done) => done(null, x))(7), util.types.isDate(new Date()));
log(util.isDeepStrictEqual(original.map, copy.map), util.isDeepStrictEqual([1], ["1"]), util.isDeepStrictEqual(copy, structuredClone(copy)));
attempt(() => assert.deepEqual([1], ["1"]));
attempt(() => assert.strict.deepEqual([1], ["1"]));
attempt(() => assert(0));
attempt(() => assert.throws(() => null.x, TypeError));
attempt(() => assert.throws(() => {}));

const controller = new AbortController();
controller.signal.addEventListener("abort", () => log("aborted", controller.signal.reason.name));
controller.abort();
log(new WeakRef(emitter).deref() === emitter, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()));
log([1234567.8916, -0.5, 1e21, 999, 2.0625].map((n) => n.toLocaleString()), (1234.5).toLocaleString("en-US", { minimumFractionDigits: 2 }));
const evening = new Date(2020, 0, 2, 21, 5, 6);
log(evening.toLocaleDateString(), evening.toLocaleTimeString().replace(/\s/, " "), new Date(NaN).toLocaleString());
