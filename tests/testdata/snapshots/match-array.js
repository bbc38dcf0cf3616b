(() => {
  let match_0 = arr;
  return Array.isArray(match_0) && match_0.length === 2 ? (() => {
    let [a, b] = match_0;
    return a + b;
  })() : 0;
})();
