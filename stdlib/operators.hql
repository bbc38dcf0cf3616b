; What the operators are when they stand anywhere but at the head of a list.

(export [operatorNot as not])

(fn foldOperands [operands f]
  (let result (js-get operands 0))
  (for [i 1 operands.length]
    (= result (f result (js-get operands i))))
  result)

(fn operatorAdd [& xs]
  (case xs.length
    0 0
    1 (+ xs.0)
    (foldOperands xs (=> [a b] (+ a b)))))

(fn operatorSubtract [& xs]
  (if (=== xs.length 1) (- xs.0) (foldOperands xs (=> [a b] (- a b)))))

(fn operatorMultiply [& xs]
  (if (=== xs.length 0) 1 (foldOperands xs (=> [a b] (* a b)))))

(fn operatorDivide [& xs]
  (if (=== xs.length 1) (/ xs.0) (foldOperands xs (=> [a b] (/ a b)))))

(fn operatorRemainder [& xs] (foldOperands xs (=> [a b] (% a b))))

(fn operatorPower [& xs] (foldOperands (.reverse xs) (=> [exponent base] (** base exponent))))

(fn operatorBitAnd [& xs] (foldOperands xs (=> [a b] (& a b))))

(fn operatorBitOr [& xs] (foldOperands xs (=> [a b] (| a b))))

(fn operatorBitXor [& xs] (foldOperands xs (=> [a b] (^ a b))))

(fn operatorShiftLeft [& xs] (foldOperands xs (=> [a b] (<< a b))))

(fn operatorShiftRight [& xs] (foldOperands xs (=> [a b] (>> a b))))

(fn operatorShiftRightUnsigned [& xs] (foldOperands xs (=> [a b] (>>> a b))))

(fn operatorLess [& xs] (holdsPairwise (=> [a b] (< a b)) xs))

(fn operatorLessOrEqual [& xs] (holdsPairwise (=> [a b] (<= a b)) xs))

(fn operatorGreater [& xs] (holdsPairwise (=> [a b] (> a b)) xs))

(fn operatorGreaterOrEqual [& xs] (holdsPairwise (=> [a b] (>= a b)) xs))

(fn operatorSame [& xs] (holdsPairwise (=> [a b] (=== a b)) xs))

(fn operatorNotSame [& xs] (holdsPairwise (=> [a b] (!== a b)) xs))

(fn operatorLooselyEqual [& xs] (holdsPairwise (=> [a b] (== a b)) xs))

(fn operatorLooselyUnequal [& xs] (holdsPairwise (=> [a b] (!= a b)) xs))

(fn operatorAnd [& xs]
  (if (=== xs.length 0) true (foldOperands xs (=> [a b] (&& a b)))))

(fn operatorOr [& xs]
  (if (=== xs.length 0) false (foldOperands xs (=> [a b] (|| a b)))))

(fn operatorNullish [& xs] (foldOperands xs (=> [a b] (?? a b))))

(fn operatorNot [x] (! x))

(fn operatorBitNot [x] (~ x))
