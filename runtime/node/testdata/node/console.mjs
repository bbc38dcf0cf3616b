const log = console.log;
const range = (n, f = (i) => i) => Array.from({ length: n }, (_, i) => f(i));
const bare = (error, stack = `${error.name}: ${error.message}`) => Object.assign(error, { stack });

log();
log(1, -0, NaN, 1e21, 1.5e-7, 10n, true, null, undefined, Symbol("s"), Symbol(), "text");
log([-0, "a'b", `a'b"c`, "a'b\"c`", "\n\t\x00\x7f\x85\\\v", "\ud800", "😀", Symbol.iterator]);
log("%s|%d|%i|%f|%j|%O|%c|%%|%x", "a", "42.5", 42.9, "1.5e3x", { a: [1] }, { b: { c: {} } }, "color:red", "rest");
log("%s %s %s %s %s", 1n, -0, null, { a: { b: 1 } }, { toString: () => "mine" }, [1, [2]]);
log("%s", Symbol("q"), "%d");
log("%d %s", {}), log("100%"), log("%%"), log("a%", 1), log("%s", class A {}), log("%o", [1]);
log({ a: { b: { c: { d: 1 } } } }, [[[[1]]]], [[[[]]]], { a: { b: { c: new Map([[1, 2]]) } } });
log({ "a-b": 1, 2: 2, $x: 1, _y: 1, é: 1, "": 1, [Symbol("k")]: 3, ["__proto__"]: 1 });
log({ get a() { return 1; }, set b(v) { log(v); }, get c() { return 1; }, set c(v) { log(v); } });

const cycle = { name: "c", list: [] };
cycle.list.push(cycle, cycle.list);
log(cycle, "%j"), log("%j", cycle);

class Point { x = 1; #hidden = 2; get hidden() { return this.#hidden; } static origin = 0; }
class Point3 extends Point { z = 3; }
class Tagged { get [Symbol.toStringTag]() { return "T"; } }
class List extends Array {}
class Table extends Map {}
log(Point, Point3, class {}, new Point3(), new Tagged(), { [Symbol.toStringTag]: "own" }, new (class {})(), Point.prototype);
log(List.from([1, 2]), new List(), new Table([[1, 2]]), { a: { b: { c: new Point(), d: List.of(1), e: new Tagged() } } });
log(function f() {}, () => {}, async function g() {}, function* h() {}, Math.max, log.bind(null).name, Object.assign(function p() {}, { a: 1 }));
log(new Number(-0), new String("ab"), new Boolean(false), Object(1n), Object(Symbol("s")), Object.assign(new Number(1), { a: 1 }));
log(new Array(5), Object.assign([1], { 4: 2, 5: 3, length: 8 }), Object.assign([1], { key: "v" }), new Array(1e9));
log(new Uint8Array(3), new Float64Array([1.5, -0]), new BigInt64Array(1), new Int16Array(0), new Uint8Array(120));
log(new ArrayBuffer(3), new ArrayBuffer(0), new DataView(new ArrayBuffer(2)), Buffer.from("hé"), Buffer.alloc(60), Buffer.alloc(0));

const map = new Map([["a", { b: 1 }], [{ k: 1 }, new Set([1, "x"])]]);
const started = new Set([1, 2, 3]).values();
started.next();
log(map, new Map(), new Set(), new WeakMap(), new WeakSet(), new Set(range(120)).size, new Set(range(30)));
log(map.keys(), map.values(), map.entries(), started, new Set([1]).entries(), new Map().keys());
log([1].values(), "a"[Symbol.iterator](), (function* () {})(), Math, JSON);
const rejected = Promise.reject(3);
rejected.catch(() => {});
log(Promise.resolve({ a: 1 }), new Promise(() => {}), rejected);
log(new Date(0), new Date(NaN), /a\/b/gi, Object.assign(/x/, { a: 1 }), [new Date(1e12)]);
log(Object.create(null), Object.assign(Object.create(null), { a: 1 }), Object.create({ a: 1 }), Object.create(Object.create(null)));
log({ a: { b: { c: Object.assign(Object.create(null), { a: 1 }) } } });
log(new Proxy({ a: 1 }, {}), new Proxy([1], {}), new Proxy(function f() {}, {}));
(function () { log(arguments); })(1, "a");

class HttpError extends Error {}
class Oops extends Error {}
log(bare(new Error("plain")), [bare(new TypeError("inside"))], bare(new HttpError("sub")), bare(new Oops("odd")));
log(Object.assign(bare(new Error("x"), "Error: x\n    at f (a.js:1:1)"), { code: 1 }));
log({ error: bare(new Error("x", { cause: "why" }), "Error: x\n    at f (a.js:1:1)") });
log(bare(new AggregateError([1], "all")));

log(range(7), range(26, (i) => i * i), range(101), range(150, String), range(12, (i) => "日本".repeat(i % 3)));
log(range(8, (i) => ({ i })), range(9, (i) => [i, i]), range(7, (i) => "word".repeat(i)));
log(["line one is fairly long, and so is the next\n".repeat(3)], ["x".repeat(10010)].map((s) => s.length), ["x".repeat(10010)]);

const custom = Symbol.for("nodejs.util.inspect.custom");
log({ a: { [custom]: (depth) => `two\nlines ${depth}` } }, { [custom]: () => ({ other: 1 }) }, { [custom]: (d, o, inspect) => inspect([1], o) });

console.group("group");
log("a\nb", { k: 1 });
console.group();
console.info("deeper");
console.groupEnd();
console.groupEnd();
console.dir({ a: { b: { c: { d: {} } } } }, { depth: null });
console.dir({ a: { b: 1 } }, { depth: 0 });
console.dir([1, "s", null, undefined, true, new Date(0), /x/, Symbol("y"), log.name.at, { "a b": 1n }, new Number(1)], { colors: true });
console.count(), console.count(), console.count("x"), console.countReset(), console.count();
console.assert(true, "no"), console.assert(false, "is %d", 1), console.assert(false), console.warn("w", [1]), console.error({ e: 1 });
console.table([{ a: 1, b: "x" }, { a: 22, c: { d: 1 } }, 5]);
console.table({ first: [1, 2], second: [3] });
console.table([{ a: 1, b: 2 }], ["b"]);
console.table(new Map([["k", 1]])), console.table(new Set(["日本"])), console.table("plain"), console.table([]);
