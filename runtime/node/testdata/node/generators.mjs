// Async generators. Each event is shown with the turn of the job queue in which it happened.
/* eslint-disable no-unsafe-finally, require-yield */
let turn = 0;
const log = (...values) => console.log(turn, ...values);
const failing = (value) => Promise.reject(value);

const source = (methods, key = Symbol.asyncIterator) => ({ [key]() {
  let n = 0;
  return { next: (value) => (log("next", value), { value: ++n, done: n > 2 }), ...methods };
} });
const closing = { return: (value) => (log("closed", value), { value: "closed", done: true }) };

async function* cleanUp() { try { log(yield 1); yield Promise.resolve(2); } finally { await 0; log("finally"); yield "late"; } }
const bodies = [
  cleanUp,
  async function* () { try { yield; } catch (e) { yield e; } return Promise.resolve("end"); },
  async function* () { try { yield failing("operand"); } catch (e) { log(e); } try { return failing("result"); } catch (e) { yield e; } },
  async function* () { try { try { yield 1; return 2; } finally { await failing("cancel"); } } catch (e) { yield e; } },
  async function* () { try { yield 1; return 2; } finally { yield 3; await 4; } },
  async function* () { try { yield 1; } finally { return "mine"; } },
  async function* () { throw "at once"; },
  async function* () { try { log(yield* cleanUp()); } finally { log(await "outer"); } },
  async function* () { yield* [1, Promise.resolve(2)]; },
  async function* () { log(yield* source({})); },
  async function* () { log(yield* source(closing)); },
  async function* () { log(yield* source({ ...closing, throw: (value) => ({ value, done: false }) }, Symbol.iterator)); },
  async function* () { for await (const x of cleanUp()) yield x; },
  async function* () { for await (const x of source(closing, Symbol.iterator)) yield () => x; },
  async function* () { for await (const x of source({ return: () => failing("closing") })) yield x; },
  async function* () { for await (const [x] of source(closing)) yield x; },
  async function* () {
    let y;
    outer: for await (const x of source(closing)) {
      inner: for await (y of source(closing)) {
        if (y === 1) continue inner;
        yield [x, y];
        if (x === 1) continue outer;
        break outer;
      }
    }
  },
];

for (const body of bodies) {
  for (const calls of ["next next next next", "next return next next", "next throw next", "return next", "throw next", "next reject next", "next next return return"]) {
    for (const queued of [true, false]) {
      console.log(bodies.indexOf(body), calls, queued);
      const clock = (async () => { for (turn = 0; turn < 60; turn++) await 0; })(), generator = body();
      for (const call of calls.split(" ")) {
        const result = call === "reject" ? generator.return({ then: (_, reject) => reject(call) }) : generator[call](call);
        const shown = result.then(log, (e) => log("threw", e.name ?? e));
        if (!queued) await shown;
      }
      await clock;
    }
  }
}

class Base { m() { return 1; } async *n() { yield "base"; } static s = 2; }
class Derived extends Base {
  early = this.#hidden();
  field = async function* () {};
  async *n(a, b = 2) { super.set = 3; yield [super.m(), this.set, arguments.length, a, b]; yield* super.n(); yield* this.early; }
  async *#hidden() { yield "private"; }
  static async *#own() { yield super.s; }
  static async *[Symbol.asyncIterator]() { yield* this.#own(); }
  *async() { yield "plain"; }
}
const object = { __proto__: { up: 4 }, async *m() { yield super.up; }, ["com" + "puted"]: async function* () {}, *plain() {} };
for (const items of [new Derived().n(1), Derived, object.m(), hoisted()]) for await (const item of items) console.log(item);
async function* hoisted() { yield* inner(); async function* inner() { yield "hoisted"; } }

const named = async function* () {};
console.log(named, cleanUp, bodies[1], object, new Derived().field, Derived.prototype.n.length, [...new Derived().async()]);
console.log(named(), `${named()}`, named() instanceof named, named.constructor.name, Symbol.iterator in named(), Object.keys(named()));
