(match n
  (case x (if (> x 0)) "positive")
  (default "non-positive"))
