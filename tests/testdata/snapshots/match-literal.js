(() => {
  let match_0 = x;
  return match_0 === 42 ? "answer" : "other";
})();
