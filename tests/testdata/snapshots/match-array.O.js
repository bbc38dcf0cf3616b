const match_0 = arr;
if (Array.isArray(match_0) && match_0.length === 2) {
  const a = match_0[0];
  const b = match_0[1];
  a + b;
}
