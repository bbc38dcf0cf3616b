(() => {
  let match_0 = n;
  return true ? (() => {
    let x = match_0;
    return x > 0 ? "positive" : "non-positive";
  })() : "non-positive";
})();
