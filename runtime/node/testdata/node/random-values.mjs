// Prints seeded random values, to compare line breaking and grouping at every size.
import { inspect } from "node:util";

let state = 2024;
const below = (n) => (state = (state * 48271) % 2147483647) % n;
const pick = (items) => items[below(items.length)];
const times = (n, make) => Array.from({ length: n }, make);
const word = () => times(below(pick([3, 8, 8, 30, 90])), () => pick([..."abcdefghijk_1 '\n日é😀"].slice(0, pick([11, 11, 11, 18])))).join("");

class Thing {}

const atoms = [
  () => below(10),
  () => below(10 ** below(9)) - 3,
  () => below(1e5) / 64,
  word,
  () => pick([null, undefined, true, 5n, Symbol("s"), Thing, pick, new Date(0), /r/g]),
];

function value(depth, parents) {
  if (depth === 0 || below(6) === 0) return below(30) === 0 && parents.length > 0 ? pick(parents) : pick(atoms)();
  const kind = below(8);
  if (kind === 0) return times(below(pick([12, 40, 130])), pick(atoms));
  const result = [[], [], new Map(), new Set(), new Thing(), {}, below(4) ? {} : Object.create(null)][kind - 1];
  const item = () => value(below(depth), [...parents, result]);
  for (let n = below(pick([3, 5, 10])); n > 0; n--) {
    if (Array.isArray(result)) result[result.length + (below(15) ? 0 : 2)] = item();
    else if (result instanceof Map) result.set(item(), item());
    else if (result instanceof Set) result.add(item());
    else result[word()] = item();
  }
  return result;
}

for (let i = 0; i < 600; i++) console.log([value(5, [])][0]);
for (let i = 0; i < 200; i++) {
  console.log(inspect(value(6, []), { depth: pick([0, 4, null]), colors: below(2) === 0, breakLength: pick([40, 80, Infinity]) }));
}
