(export
  (fn split-at-zero [xs]
    (match xs
      (case [before ... 0 after ...] [before after])
      (case [first middle ... last] [[first last] middle])
      (default nil))))
