export function gcd(a, b) {
  while (b !== 0) {
    const next_a = b;
    b = a % b;
    a = next_a;
  }
  return a;
}

export function sum_to(n) {
  let i = 1;
  let total = 0;
  while (!(i > n)) {
    total += i;
    i++;
  }
  return total;
}

export function first_pair(xs, target) {
  for (let i = 0, end = xs.length; i < end; i++) {
    for (const y of xs.slice(i + 1)) {
      if (xs[i] + y === target) return [i, y];
    }
  }
  return null;
}
