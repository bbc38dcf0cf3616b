export function split_at_zero(xs) {
  if (Array.isArray(xs)) {
    const length = xs.length;
    if (length >= 1) {
      for (let split = 0, end = xs.length; split < end; split++) {
        if (xs[split] === 0) {
          const before = xs.slice(0, split);
          const after = xs.slice(split + 1, length);
          return [before, after];
        }
      }
    }
    if (length >= 2) {
      const first = xs[0];
      const middle = xs.slice(1, length - 1);
      const last = xs[length - 1];
      return [[first, last], middle];
    }
  }
  return null;
}
