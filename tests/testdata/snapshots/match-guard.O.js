const match_0 = n;
const x = match_0;
x > 0;
