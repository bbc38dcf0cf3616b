(match arr
  (case [a, b] (+ a b))
  (default 0))
