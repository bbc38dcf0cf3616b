(export
  (fn evaluate [e]
    (match e
      (case n:Number n)
      (case {op: "neg", args: [a]} (- (evaluate a)))
      (case ["+" a b] (+ (evaluate a) (evaluate b)))
      (case ["/" a b] (if (!== b 0)) (/ (evaluate a) (evaluate b)))
      (default NaN))))
