// node versus.js MODULE MODULE EXPORT calls that export of each module in turn. It prints the median
// microseconds of the first, the median ratio of the second to it, and both results. A ratio of
// neighbouring calls holds still while the speed of a shared machine does not.

const [first, second, name] = process.argv.slice(2);
const runs = [(await import(first))[name], (await import(second))[name]];

/** @param {() => unknown} run */
function time(run) {
  run(); // brings its data back into the cache
  const start = performance.now();
  run();
  return performance.now() - start;
}

/** @param {number[]} numbers */
const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];

const rounds = Array.from({ length: 400 }, () => runs.map(time)).slice(200); // the others let the engine optimise
console.log(1000 * median(rounds.map(([a]) => a)), median(rounds.map(([a, b]) => b / a)), ...runs.map((run) => run()));
