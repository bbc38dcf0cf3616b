(export [arrays objects])

(fn arrays [e]
  (match e
    (case ["num" n] n)
    (case ["neg" a] (- (arrays a)))
    (case ["add" a b] (+ (arrays a) (arrays b)))
    (case ["sub" a b] (- (arrays a) (arrays b)))
    (case ["max" a b] (Math.max (arrays a) (arrays b)))))

(fn objects [e]
  (match e
    (case {op: "num", value} value)
    (case {op: "neg", value} (- (objects value)))
    (case {op: "add", left, right} (+ (objects left) (objects right)))
    (case {op: "sub", left, right} (- (objects left) (objects right)))
    (case {op: "max", left, right} (Math.max (objects left) (objects right)))))
