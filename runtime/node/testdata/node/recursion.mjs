const attempt = (name, f) => {
  try {
    console.log(name, f());
  } catch (error) {
    console.log(name, error.name, error.message.split("\n")[0]);
  }
};
const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, []);

const plain = () => 1 + plain();
const mapped = () => [1].map(mapped);
const getter = { get x() { return this.x; } };
function* generator() { yield* generator(); }
class Endless { next = new Endless(); }
const cyclic = [];
cyclic.push(cyclic);
const error = new Error();
error.message = error;

attempt("plain", plain);
attempt("native", mapped);
attempt("getter", () => getter.x);
attempt("generator", () => [...generator()]);
attempt("constructor", () => new Endless());
attempt("toJSON", () => JSON.stringify({ toJSON() { return [this]; } }));
attempt("stringify", () => JSON.stringify(nest(100000, (a) => [a])));
attempt("stringify keys", () => JSON.stringify(nest(100000, (a) => ({ a })), ["a"]));
attempt("cyclic stringify", () => JSON.stringify(cyclic));
attempt("toString", () => String(nest(100000, (a) => [a])));
attempt("cyclic toString", () => String(cyclic));
attempt("cyclic flat", () => cyclic.flat(Infinity));
attempt("cyclic error", () => String(error));
attempt("shallow", () => [JSON.stringify({ a: [{ a: 1, b: 2 }], b: 1 }, ["a"], 1), JSON.stringify([1], (k, v) => (k ? v + 1 : v)), [1, [2, [3]]].flat(Infinity)]);
await null;
attempt("in a job", plain);
