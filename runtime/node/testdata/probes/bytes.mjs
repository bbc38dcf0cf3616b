/* global probe, each -- from harness.mjs */
const B = (text) => Buffer.from(text);
const encodings = ["utf8", "UTF-8", "hex", "base64", "base64url", "latin1", "ascii", "utf16le", "ucs2", "nope", "", undefined, null];
const places = [undefined, null, NaN, -99, -2, 0, 1, 2.7, "2", 4, 99];

await probe(
  () => each(encodings, (encoding) => Buffer.from("aé😀\ud800f0", encoding)),
  () => each(encodings, (encoding) => escape(Buffer.from([0x61, 0xc3, 0xa9, 0xff, 0xf0, 0x9f, 0x3e]).toString(encoding))),
  () => each(encodings, (encoding) => [Buffer.byteLength("aé😀0==", encoding), Buffer.isEncoding(encoding)]),
  () => ["a", "YQ", "YQ=", "YWJ", "YWJjZ", "=YQ==", "Y Q\n==", "YQ==YQ==", "-_+/", "Y*Q"].map((text) => Buffer.from(text, "base64")),
  () => ["6", "616", "61x2", "x1", "AbCd"].map((text) => Buffer.from(text, "hex")),
  () => each([[257, -1, "2", null], new Uint16Array([1, 258]), { length: 2, 0: 7 }, B("a").toJSON(), new String("s"), { [Symbol.toPrimitive]: () => "p" }, new DataView(new ArrayBuffer(2)), {}, 5, null, undefined, true, new Set([1])], Buffer.from),
  () => each([[], [1], [1, 2], [5], [1, 9], ["1"], [1, -1]], (args) => Buffer.from(Uint8Array.of(1, 2, 3).buffer, ...args)),
  () => { const memory = new Uint8Array(1), shared = Buffer.from(memory.buffer), copy = Buffer.from(memory); memory[0] = 1; return [shared, copy]; },
  () => each([[0], [2.5], [-1], ["2"], [NaN], [undefined], [3, 257], [3, "ab"], [3, ""], [3, "é", "latin1"], [3, B("xy")], [3, "zz", "hex"], [3, true], [3, "a", "nope"], [3, B("")]], (args) => Buffer.alloc(...args)),
  () => each([["a", 1], ["a", 1, 2], ["61", 1, "hex"], ["61", 1, 2, "hex"], [1, 2, 1], [1, -1], [1, 0, 9], [1, 9], ["a", 1.5], [1, "1"], ["€"], [null], [new Uint16Array([0x102])]], (args) => Buffer.alloc(4).fill(...args)),
  ...["indexOf", "lastIndexOf", "includes"].flatMap((name) => [
    () => ["b", "", "bc", "z", 98, 98 + 256, B("ab"), "abcabcabc"].map((value) => each(places.filter((at) => typeof at !== "string"), (at) => B("abcabc")[name](value, at))),
    () => each([["62", "hex"], ["62", 2, "hex"], ["Yg==", 0, "base64"], ["b", 0, "nope"], [{}], [null], ["é", "latin1"]], (args) => B("abcabc")[name](...args)),
    () => each([["\u6200", "utf16le"], ["b", "utf16le"], ["b", 3, "utf16le"]], (args) => Buffer.from("abab", "utf16le")[name](...args)),
  ]),
  () => places.map((start) => places.map((end) => B("abcde").toString("utf8", start, end)).join()),
  () => places.map((start) => places.map((end) => `${B("abcde").slice(start, end)}${B("abcde").subarray(start, end)}`).join()),
  () => each([["abcdef"], ["a", 3], ["a", 4], ["a", 5], ["a", -1], ["abc", 1, 1], ["abc", 1, 9], ["abc", 2, 4], ["6162", "hex"], ["6162", 1, "hex"], ["6162", 1, 1, "hex"], ["😀", 1], ["€€"], ["ab", 1, "utf16le"], [5], ["a", 0, 1, "nope"], ["a", 1.5], ["a", undefined, "hex"]],
    (args) => { const b = Buffer.alloc(4); return [b.write(...args), b]; }),
  () => each([[], [1], [1, 2], [1, 2, 3], [9], [-1], [0, 9], [0, -1], [0, 2, 1], [0, 0, 99], [0, 0, -1], ["1"], [1.5]], (args) => { const b = Buffer.alloc(3); return [B("abcd").copy(b, ...args), b]; }),
  () => { const b = B("abcd"); b.copy(b, 1); return [b, each([[], "a"], (target) => b.copy(target))]; },
  () => each([[B("abc")], [B("abd")], [B("ab")], [B("xbc"), 1, 3, 1], [B("a"), 0, 2], [B("a"), -1], [B("a"), 1, 0], [B("a"), 0, 1, 2, 1], [B("a"), 0, 1, 0, 9], ["abc"], [B("a"), "0"]], (args) => B("abc").compare(...args)),
  () => each([() => B("a").equals("a"), () => B("a").equals(Uint8Array.of(97)), () => Buffer.compare(B("a"), 1), () => [B("b"), B("a")].sort(Buffer.compare)], (f) => f()),
  () => each([[[]], [[], 2], [[B("ab"), Uint8Array.of(1)]], [[B("ab"), B("cd")], 3], [[B("a")], 3], [["a"]], [B("a")], [[B("a")], -1]], (args) => Buffer.concat(...args)),
  () => each([5, new ArrayBuffer(2), new Uint16Array(2), undefined], Buffer.byteLength),
  ...["Int8", "UInt8", "Int16LE", "Uint16BE", "Int32BE", "UInt32LE", "FloatLE", "DoubleBE"].map((type) => () => [
    each([0, -1, 1.5, 127, 128, 256, -129, 65536, 2 ** 31, 2 ** 32, "7", Infinity], (n) => { const b = Buffer.alloc(9); return [b[`write${type}`](n, 1), b[`read${type}`](1)]; }),
    each([undefined, -1, 0.5, "0", 7, 8, 9], (at) => Buffer.alloc(8, 200)[`read${type}`](at)), each([0], () => B("")[`read${type}`]())]),
  () => ["BigInt64LE", "BigUInt64BE"].map((type) => each([-1n, 2n ** 63n, 2n ** 64n - 1n, 2n ** 64n, 1], (n) => { const b = Buffer.alloc(8); return [b[`write${type}`](n), b[`read${type}`]()]; })),
  () => ["IntLE", "IntBE", "UIntLE", "UintBE"].map((type) => each([[-2, 0, 3], [2 ** 40 + 5, 0, 6], [256, 0, 1], [1, 0, 7], [1, 4, 3], [1, 0], [1, undefined, 1]], ([n, ...at]) => { const b = Buffer.alloc(6); return [b[`write${type}`](n, ...at), b, b[`read${type}`](...at)]; })),
  () => each(["swap16", "swap32", "swap64"], (name) => B("abcd")[name]()),
  () => [Buffer.of(1), B("ab").map((n) => n + 1), B("ab").filter((n) => n > 97), B("a") instanceof Buffer, B("a").constructor === Buffer, Buffer.isBuffer(new Uint8Array()), JSON.stringify(B("a")), B("a").toLocaleString(), B("x".repeat(52))],
  () => each(["YQ", "YQ=", "YQ==", " Y Q = = ", "Y", "YQ===", "Y-", "\u00a0YQ", "", null], atob).concat(each(["é", "€", 1], btoa), each([atob, btoa], (f) => f())),

  () => each(["UTF8", " utf-16 ", "utf-16be", "ascii", "cp1252", "nope", ""], (label) => new TextDecoder(label).encoding),
  () => each([undefined, new ArrayBuffer(1), new DataView(Uint8Array.of(97, 98).buffer, 1), "a", [97], null], (input) => new TextDecoder().decode(input)),
  () => [["utf-8", [0xef, 0xbb, 0xbf, 97]], ["utf-16le", [0xff, 0xfe, 97, 0]], ["utf-16be", [0xfe, 0xff, 0, 97]]].map(([label, bytes]) => [false, true].map((ignoreBOM) => escape(new TextDecoder(label, { ignoreBOM }).decode(Uint8Array.from(bytes))))),
  () => [["utf-8", [0xe2, 0x82]], ["utf-16le", [0, 0xd8, 97, 0]], ["utf-16le", [97, 0, 97]], ["utf-16be", [0xdc, 0]]].map(([label, bytes]) => each([false, true], (fatal) => escape(new TextDecoder(label, { fatal }).decode(Uint8Array.from(bytes))))),
  () => [["utf-8", B("\ufeffé😀\ufeff")], ["utf-16be", Buffer.from("a😀", "utf16le").swap16()], ["latin1", [0x80, 0x93, 0x81]], ["utf-8", [0xf0, 0x9f, 97, 0xe2]]].map(([label, bytes]) => {
    const decoder = new TextDecoder(label); return escape([...[...bytes].map((byte) => decoder.decode(Uint8Array.of(byte), { stream: true })), decoder.decode()].join("")); }),
  () => [each([undefined, null, 1, "\ud800", Symbol.iterator], (text) => new TextEncoder().encode(text)), each([0, 1, 3, 7], (size) => new TextEncoder().encodeInto("aé😀", new Uint8Array(size))), each([[]], (into) => new TextEncoder().encodeInto("", into))],

  () => [0, -0, 0.5, 1.005, 2.5, 999.9995, -1234.5678, 1e-7, 1e21, NaN, -Infinity, 12345678901234567890n].map((n) => [undefined, { maximumFractionDigits: 0 }, { minimumFractionDigits: 2 }, { minimumFractionDigits: 1, maximumFractionDigits: 2 },
    { style: "percent" }, { style: "percent", maximumFractionDigits: 1 }, { style: "currency", currency: "USD" }, { style: "currency", currency: "JPY" }, { style: "currency", currency: "EUR", maximumFractionDigits: 0 },
    { maximumSignificantDigits: 2 }, { minimumSignificantDigits: 4 }, { minimumIntegerDigits: 5 }, { useGrouping: false, signDisplay: "always" }].map((o) => n.toLocaleString("en-US", o)).join(" | ")),
  () => each(["de", "de-DE", "fr-FR", "pt-BR", "en-GB", "ja", "ko", "zh-CN", "en-AU", "en-CA", ["de-DE", "en"], [], "en_US", null], (locale) => [1234.5, -1234567.5].toLocaleString(locale)),
  () => each([{ maximumFractionDigits: 101 }, { minimumFractionDigits: 3, maximumFractionDigits: 1 }, { style: "currency" }], (o) => (1).toLocaleString("en", o)),
  ...["toLocaleString", "toLocaleDateString", "toLocaleTimeString"].map((name) => () => [Date.UTC(2024, 2, 7, 0, 5, 9), Date.UTC(1999, 11, 31, 15, 45)].map((time) => each([{}, { weekday: "long" }, { month: "long" }, { year: "numeric" }, { day: "2-digit" },
    { year: "numeric", month: "long", day: "numeric" }, { weekday: "short", year: "numeric", month: "short", day: "numeric" }, { month: "short", day: "numeric" }, { month: "long", year: "numeric" }, { month: "2-digit", day: "2-digit", year: "2-digit" },
    { month: "numeric", year: "numeric" }, { weekday: "long", month: "long", day: "numeric" }, { weekday: "short", month: "numeric", day: "numeric" }, { hour: "numeric" }, { hour: "2-digit", minute: "2-digit" }, { hour12: false }, { hour: "numeric", minute: "numeric", hour12: false },
    { month: "long", day: "numeric", hour: "numeric", minute: "numeric" }, { month: "short", day: "numeric", hour: "numeric" }, { weekday: "short", hour: "numeric", minute: "numeric" },
    ...["full", "long", "medium", "short"].flatMap((dateStyle) => [{ dateStyle }, { dateStyle, timeStyle: "short" }]), { timeStyle: "medium" }, { dateStyle: "long", year: "numeric" }],
  (o) => new Date(time)[name]("en-US", { timeZone: "UTC", ...o }).replace("\u202f", " ")))),
  () => [["ä", "z", "sv"], ["ä", "z", "de"], ["a", "A"], ["a", "A", "en", { sensitivity: "accent" }], ["a", "á", "en", { sensitivity: "accent" }], ["a10", "a9", undefined, { numeric: true }], ["a10", "a9", "en-u-kn-true"]].map(([a, ...rest]) => a.localeCompare(...rest)),
  () => ["É".toLocaleLowerCase(), "i".toLocaleUpperCase("de")],
  () => [new RegExp("a/b").source, /[/]/.source, `${new RegExp(["", "/"].join("\n"))}`],
);
