const match_0 = x;
const n = match_0;
n + 1;
