// What goja on its own gets wrong.
const none = null, xs = [1, 2], object = { f: (...args) => args };
console.log(none?.(...xs), none?.f(...xs), object.g?.(...xs), none?.f()(), object?.f(...xs));
const nested = { own() { return this; }, inner: { key: 1, self(...args) { return args.length ? this : () => this; } } };
// eslint-disable-next-line no-unsafe-optional-chaining
console.log(nested.inner?.self?.(...xs).key, nested?.["inner"].self()().key, (nested?.inner.self(...xs).self)(1).key, nested.own?.(...[none?.f(...xs)]) === nested);
console.log(delete none?.f(...xs).key, delete nested?.inner.self(...xs).key, nested.inner, await object?.f(...await xs, await none?.f(...xs)));

const faces = "a😀b🤔c👍🏽", pair = "[\\ud800-\\udbff][\\udc00-\\udfff]";
for (const pattern of [/[\ud800-\udbff][\udc00-\udfff]/g, /[^\ud800-\udfff]|[\uD800-\uDBFF][\uDC00-\uDFFF]/g, /😀b|🤔c/g, /(?:🤔|👍)(?<tone>🏽)?/g, /[-\ud83e][^-\ud83d]/g,
  /\ud83d(?:\ude00|\udc4d)|\ud83e(?:\udd14|\udd15)/g, /🤔/g, /[😀-🤔]/gu, /B🤔|A😀/gi, new RegExp(pair, "g"), RegExp(pair + "+?", "gy"), new RegExp(/😀|🤔/, "g")]) {
  console.log(faces.match(pattern), faces.replace(pattern, "<$&>"), faces.split(pattern).length, pattern.source);
}
console.log(faces.search("🤔c|😀x"), faces.match(pair)[0], [...faces.matchAll(pair)].length);

let grown = 1.07;
grown **= 30;
console.log(grown, 1.07 ** 30, Math.pow(1.07, 30), 10 ** 308, 10 ** 309, 2 ** -1074, 2 ** -2, (-3) ** 3, 0 ** -1, (-0) ** 3, NaN ** 0, 2 ** 0.5, 2n ** 70n, "2" ** 3);
console.log([1, 1000, 1e15, 1e-7, 0, -1, Infinity].map(Math.log10));

console.log(/(?<digit>\d)/.exec("a1"));
console.log(["a10", "a2", "A1"].sort((a, b) => a.localeCompare(b, undefined, { numeric: true })));
console.log("a".localeCompare("Á", "en", { sensitivity: "base" }), "a".localeCompare("B"));

class Base { m() { return 1; } static z = 2; }
class Fields extends Base { x = super.m(); #y = [super.m()]; f = () => super.m(); static w = super.z; static { this.v = super.z; } y() { return this.#y; } }
console.log(new Fields(), new Fields().y(), Fields.w, Fields.v);

/* eslint-disable no-unsafe-finally, no-unreachable */
const jumps = [
  () => { try { return 1; } finally { try { try { return 2; } finally { throw 0; } } catch { /* cancelled */ } } },
  () => { try { return 1; } finally { for (;;) try { return 2; } finally { break; } } },
  () => { try { return 1; } finally { try { return 2; } finally { out: try { return 3; } finally { break out; } } } },
  () => { try { throw 1; } finally { try { return () => {}; } finally { xs.at(0); } } },
  () => { try { return 1; } finally { if (xs) return; } },
  () => { let n = 0; for (;;) try { n++; } finally { if (n < 3) continue; break; } return n; },
  () => { a: { b: try { break a; } finally { if (xs) break b; break a; } return "b"; } return "a"; },
];
console.log(jumps.map((f) => f()));

const told = { toString: () => "text", valueOf: () => 1 };
console.log("".concat(told), "é".concat(1, "\ud800").concat(null).length, "a".concat(1, 2), "a".concat(...xs), "a".concat(xs, "b").concat("", "c"), typeof "".concat(1));
