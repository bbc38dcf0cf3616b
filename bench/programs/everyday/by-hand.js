/** @typedef {import("./race.js").Inputs} Inputs */

/** @param {Inputs} inputs */
export function namedStages({ numbers }) {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) {
    const tripled = numbers[i] * 3;
    if (tripled % 2 === 0 && tripled <= 2000) sum += tripled;
  }
  return sum;
}

/** @param {Inputs} inputs */
export function smallFunctions({ orders }) {
  let sum = 0;
  for (const order of orders) {
    if (order.status !== "paid") continue;
    const amount = order.price * order.quantity;
    if (amount > 50) sum += amount;
  }
  return sum;
}

/** @param {Inputs} inputs */
export function forOverPipeline({ numbers }) {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) {
    const n = numbers[i];
    if (n % 2 !== 0) sum += (n * n) % 7;
  }
  return sum;
}

/** @param {Inputs} inputs */
export function firstAndNext({ numbers }) {
  let previous = 0;
  let rises = 0;
  for (let i = 0; i < numbers.length; i++) {
    const n = numbers[i];
    if (n > previous) rises++;
    previous = n;
  }
  return rises;
}

/** @param {Inputs} inputs */
export function distinctTags({ orders }) {
  const seen = new Set();
  for (const order of orders) for (const tag of order.tags) seen.add(tag);
  return seen.size;
}

/** @param {Inputs} inputs */
export function indexedLoop({ numbers }) {
  let best = 0;
  for (let i = 0; i < numbers.length; i++) best = Math.max(best, (i * numbers[i]) % 1009);
  return best;
}

/** @param {Inputs} inputs */
export function salesByCity({ orders }) {
  /** @type {Map<string, Inputs["orders"]>} */
  const groups = new Map();
  for (const order of orders) {
    const group = groups.get(order.customer.city);
    if (group) group.push(order);
    else groups.set(order.customer.city, [order]);
  }
  const sales = [];
  for (const [city, group] of groups) {
    let sum = 0;
    for (const order of group) sum += order.price;
    sales.push([city, sum]);
  }
  return sales;
}

/** @param {Inputs} inputs */
export function commonWords({ words }) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  const ranked = [...counts].sort((a, b) => b[1] - a[1]);
  return ranked.slice(0, 5).map((entry) => entry[0]);
}

/** @param {Inputs} inputs */
export function updateAndAssoc({ orders }) {
  const changed = [];
  for (const order of orders) {
    changed.push({ ...order, quantity: order.quantity + 1, price: order.price * 2, status: "changed" });
  }
  return changed;
}

/** @param {Inputs} inputs */
export function report({ orders }) {
  const lines = [];
  for (const order of orders) lines.push(`${order.id}: ${order.quantity} at ${order.price}`);
  return lines.join("\n").length;
}

/** @param {Inputs} inputs */
export function readTwice({ numbers }) {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < numbers.length; i++) {
    const n = numbers[i] + 1;
    if (n <= 500) continue;
    sum += n;
    count++;
  }
  return sum / count;
}

/** @param {Inputs} inputs */
export function longestChain({ chains }) {
  let longest = 0;
  for (let start = 1; start < chains; start++) {
    let length = 0;
    for (let n = start; n > 1; n = n % 2 === 0 ? n / 2 : 3 * n + 1) length++;
    longest = Math.max(longest, length);
  }
  return longest;
}

/** @param {Inputs} inputs */
export function widestGap({ numbers }) {
  let widest = 0;
  for (let i = 1; i < numbers.length; i++) widest = Math.max(widest, Math.abs(numbers[i - 1] - numbers[i]));
  return widest;
}

/** @param {Inputs} inputs */
export function dotProduct({ numbers, weights }) {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) sum += numbers[i] * weights[i];
  return sum;
}
