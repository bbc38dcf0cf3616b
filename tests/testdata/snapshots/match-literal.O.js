const match_0 = x;
match_0 === 42;
