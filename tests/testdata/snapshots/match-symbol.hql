(match x
  (case n (+ n 1)))
