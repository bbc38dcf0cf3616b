/** @typedef {import("../everyday/race.js").Inputs} Inputs */
/** @typedef {Inputs["orders"][number]} Order */

/** @param {Order} o */
const isPaid = (o) => o.status === "paid";
/** @param {Order} o */
const lineTotal = (o) => o.price * o.quantity;
/** @type {(a: string, b: string) => number} */
const compareText = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** @param {Inputs} inputs */
export function bulkDiscount({ orders }) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const o = orders[i];
    if (o.quantity >= 3) total += Math.floor((o.price * o.quantity) / 10);
  }
  return total;
}

/** @param {Inputs} inputs */
export function weightedMean({ numbers, weights }) {
  let total = 0, mass = 0;
  for (let i = 0; i < numbers.length; i++) {
    total += numbers[i] * weights[i];
    mass += weights[i];
  }
  return total / mass;
}

/** @param {Inputs} inputs */
export function variance({ numbers }) {
  let n = 0, total = 0, squares = 0;
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] !== 0) { n++; total += numbers[i]; }
  }
  const avg = total / n;
  for (let i = 0; i < numbers.length; i++) {
    const x = numbers[i];
    if (x !== 0) squares += (x - avg) * (x - avg);
  }
  return squares / n;
}

/** @param {Inputs} inputs */
export function idEnergy({ words }) {
  let total = 0;
  for (let i = 0; i < words.length; i++) {
    const id = Number(words[i].substring(4));
    if (id >= 10 && id < 200) total += id * id;
  }
  return total;
}

/** @param {Inputs} inputs */
export function calibrate({ numbers }) {
  let total = 0;
  for (let i = 0; i < numbers.length; i++) {
    const n = numbers[i];
    if (n % 2 !== 0) total += Math.min(2000, Math.max(100, 3 * n + 1));
  }
  return total;
}

/** @param {Inputs} inputs */
export function cityRevenue({ orders }) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const o = orders[i];
    if (isPaid(o) && o.customer.city === "city7") total += lineTotal(o);
  }
  return total;
}

/** @param {Inputs} inputs */
export function basketSizes({ orders }) {
  let paid = 0, paidCount = 0, open = 0, openCount = 0;
  for (let i = 0; i < orders.length; i++) {
    const o = orders[i];
    if (isPaid(o)) { paid += lineTotal(o); paidCount++; }
    else { open += lineTotal(o); openCount++; }
  }
  return { paid: paid / paidCount, open: open / openCount };
}

/** @param {Inputs} inputs */
export function shippingCost({ orders }) {
  let cost = 0;
  for (let i = 0; i < orders.length; i++) {
    if (!isPaid(orders[i])) continue;
    const total = lineTotal(orders[i]);
    if (total < 100) cost += total < 20 ? 7 : 4;
  }
  return cost;
}

/** @param {Inputs} inputs */
export function spikes({ numbers }) {
  const found = [];
  for (let i = 101; i < numbers.length; i++) {
    const a = numbers[i - 1], b = numbers[i];
    if (b - a > 900) found.push([a, b]);
  }
  return found;
}

/** @param {Inputs} inputs */
export function longestRise({ numbers }) {
  let run = 1, best = 1;
  for (let i = 1; i < numbers.length; i++) {
    run = numbers[i] > numbers[i - 1] ? run + 1 : 1;
    if (run > best) best = run;
  }
  return best;
}

/** @param {Inputs} inputs */
export function trucksNeeded({ orders }) {
  let trucks = 0;
  for (let day = 0; day < orders.length; day += 500) {
    const end = Math.min(day + 500, orders.length);
    let room = 0;
    for (let i = day; i < end; i++) {
      const load = orders[i].quantity;
      if (load <= room) room -= load;
      else { room = 40 - load; trucks++; }
    }
  }
  return trucks;
}

/** @param {Inputs} inputs */
export function daysOverdrawn({ numbers }) {
  let balance = 0, days = 0;
  for (let i = 0; i < numbers.length; i++) {
    balance += numbers[i] - 500;
    if (balance < 0) days++;
  }
  return days;
}

/** @param {Inputs} inputs */
export function openTagCount({ orders }) {
  const seen = new Set();
  for (let i = 0; i < orders.length; i++) {
    if (isPaid(orders[i])) continue;
    const tags = orders[i].tags;
    for (let j = 0; j < tags.length; j++) seen.add(tags[j]);
  }
  return seen.size;
}

/** @param {Inputs} inputs */
export function cityTagPairs({ orders }) {
  const seen = new Set();
  for (let i = 0; i < orders.length; i++) {
    const { customer, tags } = orders[i];
    for (let j = 0; j < tags.length; j++) seen.add(customer.city + "/" + tags[j]);
  }
  return seen.size;
}

/** @param {Inputs} inputs */
export function bestWindow({ numbers }) {
  const width = 50;
  let total = 0;
  for (let i = 0; i < width && i < numbers.length; i++) total += numbers[i];
  let best = total;
  for (let i = width; i < numbers.length; i++) {
    total += numbers[i] - numbers[i - width];
    if (total > best) best = total;
  }
  return best;
}

/** @param {Inputs} inputs */
export function checksum({ numbers }) {
  const factors = [7, 3, 1];
  let acc = 0;
  for (let i = 0; i < numbers.length; i++) acc = (acc * 31 + numbers[i] * factors[i % factors.length]) % 1000003;
  return acc;
}

/**
 * @param {Order[]} orders
 * @param {(order: Order) => string} keyOf
 * @returns {Map<string, Order[]>}
 */
function groupOrders(orders, keyOf) {
  const groups = new Map();
  for (let i = 0; i < orders.length; i++) {
    const o = orders[i], key = keyOf(o), group = groups.get(key);
    if (group === undefined) groups.set(key, [o]);
    else group.push(o);
  }
  return groups;
}

/** @param {Inputs} inputs */
export function cityReport({ orders }) {
  const rows = [];
  for (const [city, os] of groupOrders(orders, (o) => o.customer.city)) {
    let revenue = 0, dearest = -Infinity;
    for (let i = 0; i < os.length; i++) {
      revenue += lineTotal(os[i]);
      if (os[i].price > dearest) dearest = os[i].price;
    }
    rows.push({ city, orders: os.length, revenue, dearest });
  }
  return rows.sort((a, b) => compareText(a.city, b.city));
}

/** @param {Inputs} inputs */
export function loyalCustomers({ orders }) {
  const names = [];
  for (const [who, os] of groupOrders(orders, (o) => o.customer.name)) {
    if (os.length < 10) continue;
    let i = 0;
    while (i < 6 && isPaid(os[i])) i++;
    if (i === 6) names.push(who);
  }
  return names.sort();
}

/** @param {Inputs} inputs */
export function topWords({ words }) {
  const counts = new Map();
  for (let i = 0; i < words.length; i++) counts.set(words[i], (counts.get(words[i]) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, 10).map((entry) => entry[0]);
}

/** @param {Inputs} inputs */
export function paidTagRanking({ orders }) {
  const counts = new Map();
  for (let i = 0; i < orders.length; i++) {
    if (!isPaid(orders[i])) continue;
    const tags = orders[i].tags;
    for (let j = 0; j < tags.length; j++) counts.set(tags[j], (counts.get(tags[j]) ?? 0) + 1);
  }
  return Object.fromEntries([...counts].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0])).slice(0, 5));
}

/** @param {Inputs} inputs */
export function unitsByStatus({ orders }) {
  /** @type {Record<string, number>} */
  const units = {};
  for (let i = 0; i < orders.length; i++) {
    const { status, quantity } = orders[i];
    units[status] = (units[status] ?? 0) + quantity;
  }
  return units;
}

/** @param {Inputs} inputs */
export function numberSummary({ numbers }) {
  let last = null, evens = 0, peak = -1;
  const records = [];
  for (let i = 0; i < numbers.length; i++) {
    last = numbers[i];
    if (last % 2 === 0) evens++;
    if (last > peak) { peak = last; records.push(last); }
  }
  return { last, evens, peak, records };
}

/** @param {Inputs} inputs */
export function premiumTags({ orders }) {
  const seen = new Set();
  for (let i = 0; i < orders.length; i++) {
    if (lineTotal(orders[i]) <= 480) continue;
    const tags = orders[i].tags;
    for (let j = 0; j < tags.length; j++) seen.add(tags[j]);
  }
  return [...seen].sort();
}

/** @param {Inputs} inputs */
export function ordersCsv({ orders }) {
  const lines = ["id,customer,total,tags"];
  for (let i = 0; i < orders.length; i++) {
    const o = orders[i];
    if (isPaid(o)) lines.push(`${o.id},${o.customer.name},${lineTotal(o)},${o.tags.join("|")}`);
  }
  return lines.join("\n");
}

/** @param {Inputs} inputs */
export function runLengths({ orders }) {
  let text = "";
  for (let i = 0; i < orders.length; ) {
    const start = i, status = orders[i].status;
    while (i < orders.length && orders[i].status === status) i++;
    text += i - start + status[0].toUpperCase();
  }
  return text;
}

/** @param {Inputs} inputs */
export function riffle({ numbers }) {
  const half = numbers.length / 2;
  const shuffled = new Array(numbers.length);
  for (let i = 0; i < half; i++) {
    shuffled[2 * i] = numbers[i];
    shuffled[2 * i + 1] = numbers[half + i];
  }
  let total = 0, place = 0;
  for (let i = 7; i < shuffled.length; i++) total += (place++ % 10) * shuffled[i];
  for (let i = 0; i < 7; i++) total += (place++ % 10) * shuffled[i];
  return total;
}

/** @param {Inputs} inputs */
export function taxDue({ orders }) {
  const bands = [5, 8, 20];
  const rates = new Map();
  for (let i = 0; i < 15; i++) rates.set("city" + i, bands[i % 3]);
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const rate = rates.get(orders[i].customer.city);
    if (rate !== undefined) total += rate * lineTotal(orders[i]);
  }
  return total;
}

/** @param {Inputs} inputs */
export function audit({ orders }) {
  let ascending = true, priced = true;
  /** @type {string | number} */
  let suspect = "none";
  for (let i = 1; i < orders.length; i++) {
    if (!(orders[i - 1].id < orders[i].id)) { ascending = false; break; }
  }
  for (let i = 0; i < orders.length; i++) {
    if (!(orders[i].price > 0)) { priced = false; break; }
  }
  for (let i = 0; i < orders.length; i++) {
    if (orders[i].tags.length > 3) { suspect = orders[i].id; break; }
  }
  return { ascending, priced, suspect };
}

/** @param {Inputs} inputs */
export function worstDrawdown({ numbers }) {
  let price = 0, peak = -Infinity, worst = -Infinity;
  for (let i = 0; i < numbers.length; i++) {
    price += numbers[i] - 500;
    if (price > peak) peak = price;
    if (peak - price > worst) worst = peak - price;
  }
  return worst;
}

/** @param {Inputs} inputs */
export function mergedStock({ orders }) {
  /** @type {Record<string, number>} */
  const stock = {};
  for (let i = 0; i < orders.length; i++) {
    const o = orders[i];
    if (isPaid(o)) stock[o.customer.city] = (stock[o.customer.city] ?? 0) + o.quantity;
  }
  return stock;
}
