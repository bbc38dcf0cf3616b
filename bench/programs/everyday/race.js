// Times several versions of the everyday programs in one process, so that the functions of a
// library see all their callers.

/** @typedef {ReturnType<typeof makeInputs>} Inputs */
/** @typedef {Record<string, (inputs: Inputs) => unknown>} Programs */

/** @param {number} size how many numbers, words and orders */
function makeInputs(size) {
  let seed = 1;
  const random = (/** @type {number} */ n) => (seed = (seed * 48271) % 2147483647) % n;
  /** @type {<T>(make: (i: number) => T) => T[]} */
  const many = (make) => Array.from({ length: size }, (_, i) => make(i));
  return {
    numbers: many(() => random(1000)),
    weights: many(() => random(8) / 4),
    words: many(() => `word${random(1 + random(500))}`).join(" ").split(" "),
    orders: many((id) => ({
      id,
      status: ["paid", "paid", "open"][random(3)],
      price: 1 + random(100),
      quantity: 1 + random(5),
      tags: Array.from({ length: random(4) }, () => `tag${random(200)}`),
      customer: { name: `customer${random(1000)}`, city: `city${random(20)}` },
    })),
    chains: size / 50,
  };
}

/**
 * Calls a program for about that long, and gives the microseconds of the median call.
 * @param {() => unknown} run
 * @param {number} milliseconds
 */
function medianCall(run, milliseconds) {
  const times = [];
  for (const end = performance.now() + milliseconds; times.length === 0 || performance.now() < end; ) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  return 1000 * times.sort((a, b) => a - b)[times.length >> 1];
}

/**
 * Prints a line for each program: its name, and the microseconds of each version in its best round.
 * @param {Programs[]} versions
 * @param {number} size
 */
export function race(versions, size) {
  const rounds = 7;
  const inputs = makeInputs(size);
  const names = Object.keys(versions[0]);
  for (const name of names) {
    const results = versions.map((version) => JSON.stringify(version[name](inputs)));
    if (new Set(results).size > 1) throw new Error(`the versions of ${name} disagree: ${results.join(" ")}`);
  }
  const best = names.map(() => versions.map(() => Infinity));
  for (let round = 0; round < rounds; round++) {
    names.forEach((name, row) => {
      versions.forEach((version, column) => {
        best[row][column] = Math.min(best[row][column], medianCall(() => version[name](inputs), 30));
      });
    });
  }
  names.forEach((name, row) => console.log(name, ...best[row]));
}
