const match_0 = x;
