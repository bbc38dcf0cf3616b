export function split_at_zero(xs) {
  return (() => {
    let match_0 = xs;
    if (Array.isArray(match_0) && match_0.length >= 1) {
      for (let split = 0, end = match_0.length; split < end; split++) {
        if (match_0[split] === 0) {
          let before = match_0.slice(0, split);
          let after = match_0.slice(split + 1);
          return [before, after];
        }
      }
    }
    return Array.isArray(match_0) && match_0.length >= 2 ? (() => {
      let first = match_0[0];
      let middle = match_0.slice(1, match_0.length - 1);
      let last = match_0[match_0.length - 1];
      return [[first, last], middle];
    })() : null;
  })();
}
