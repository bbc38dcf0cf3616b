; What the operators are when they stand anywhere but at the head of a list.

(export [operatorNot as not])

(fn foldOperands [operands f]
  (let result (js-get operands 0))
  (for [i 1 operands.length]
    (= result (f result (js-get operands i))))
  result)

(variadic fn operatorAdd [& xs]
  (case xs.length
    2 (+ xs.0 xs.1)
    0 0
    1 (if (=== (typeof xs.0) "bigint") xs.0 (+ xs.0))
    (foldOperands xs (=> [a b] (+ a b)))))

(variadic fn operatorSubtract [& xs]
  (if (=== xs.length 1) (- xs.0) (foldOperands xs (=> [a b] (- a b)))))

(variadic fn operatorMultiply [& xs]
  (case xs.length
    2 (* xs.0 xs.1)
    0 1
    (foldOperands xs (=> [a b] (* a b)))))

(variadic fn operatorDivide [& xs]
  (if (=== xs.length 1) (/ xs.0) (foldOperands xs (=> [a b] (/ a b)))))

(variadic fn operatorRemainder [& xs] (foldOperands xs (=> [a b] (% a b))))

(variadic fn operatorPower [& xs] (foldOperands (.reverse xs) (=> [exponent base] (** base exponent))))

(variadic fn operatorBitAnd [& xs] (foldOperands xs (=> [a b] (& a b))))

(variadic fn operatorBitOr [& xs] (foldOperands xs (=> [a b] (| a b))))

(variadic fn operatorBitXor [& xs] (foldOperands xs (=> [a b] (^ a b))))

(variadic fn operatorShiftLeft [& xs] (foldOperands xs (=> [a b] (<< a b))))

(variadic fn operatorShiftRight [& xs] (foldOperands xs (=> [a b] (>> a b))))

(variadic fn operatorShiftRightUnsigned [& xs] (foldOperands xs (=> [a b] (>>> a b))))

(variadic fn operatorLess [& xs] (holdsPairwise (=> [a b] (< a b)) xs))

(variadic fn operatorLessOrEqual [& xs] (holdsPairwise (=> [a b] (<= a b)) xs))

(variadic fn operatorGreater [& xs] (holdsPairwise (=> [a b] (> a b)) xs))

(variadic fn operatorGreaterOrEqual [& xs] (holdsPairwise (=> [a b] (>= a b)) xs))

(variadic fn operatorSame [& xs] (holdsPairwise (=> [a b] (=== a b)) xs))

(variadic fn operatorNotSame [& xs] (holdsPairwise (=> [a b] (!== a b)) xs))

(variadic fn operatorLooselyEqual [& xs] (holdsPairwise (=> [a b] (== a b)) xs))

(variadic fn operatorLooselyUnequal [& xs] (holdsPairwise (=> [a b] (!= a b)) xs))

(variadic fn operatorAnd [& xs]
  (if (=== xs.length 0) true (foldOperands xs (=> [a b] (&& a b)))))

(variadic fn operatorOr [& xs]
  (if (=== xs.length 0) false (foldOperands xs (=> [a b] (|| a b)))))

(variadic fn operatorNullish [& xs] (foldOperands xs (=> [a b] (?? a b))))

(fn operatorNot "`!x`." [x] (! x))

(fn operatorBitNot [x] (~ x))
