(() => {
  let match_0 = x;
  return true ? (() => {
    let n = match_0;
    return n + 1;
  })() : (() => { throw new Error("No matching pattern"); })();
})();
