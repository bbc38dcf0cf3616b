// What goja on its own gets wrong.
const none = null, xs = [1, 2], object = { f: (...args) => args };
console.log(none?.(...xs), none?.f(...xs), object.g?.(...xs), none?.f()(), object?.f(...xs));

let grown = 1.07;
grown **= 30;
console.log(grown, 1.07 ** 30, Math.pow(1.07, 30), 10 ** 308, 10 ** 309, 2 ** -1074, 2 ** -2, (-3) ** 3, 0 ** -1, (-0) ** 3, NaN ** 0, 2 ** 0.5, 2n ** 70n, "2" ** 3);
console.log([1, 1000, 1e15, 1e-7, 0, -1, Infinity].map(Math.log10));

console.log(/(?<digit>\d)/.exec("a1"));
console.log(["a10", "a2", "A1"].sort((a, b) => a.localeCompare(b, undefined, { numeric: true })));
console.log("a".localeCompare("Á", "en", { sensitivity: "base" }), "a".localeCompare("B"));
