export function ordered(tmp, other) {
  if (tmp > other) {
    const tmp_1 = tmp;
    tmp = other;
    other = tmp_1;
  }
  return [tmp, other];
}
