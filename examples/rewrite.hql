; Sequence patterns at work: a parser, an algebraic simplifier and three list algorithms.
; Each clause says what to look for, and the compiler writes the loops that find it.

; Parses a flat array of tokens. The clauses are the grammar, loosest operator first, and $r
; finds the rightmost operator, so that a + b + c groups to the left.
(fn parse [tokens]
  (match tokens
    (case [before ... "(" (and inside (not (| "(" ")"))) ..1 ")" after ...]
      (parse [...before [(parse inside)] ...after]))
    (case $r [l ..1 "+" r ..1] ["+" (parse l) (parse r)])
    (case $r [l ..1 "*" r ..1] ["*" (parse l) (parse r)])
    (case [[group]] group)
    (case [operand] operand)))

(fn tokenize [text]
  (.map (.match text (new RegExp "\\d+|[a-z]+|\\S" "g"))
        (fn [token] (if (isNaN token) token (Number token)))))

; Applies laws of algebra, to sums and products of any number of terms, until none fits.
(fn simplify [term]
  (rewrite* term
    (case [_ only] only)
    (case [op a ... [op inner ...] b ...] [op ...a ...inner ...b])
    (case ["*" ___ 0 ___] 0)
    (case (| [(and op "+") a ... 0 b ...] [(and op "*") a ... 1 b ...]) [op ...a ...b])
    (case [op a ... m:Number b ... n:Number c ...] [op (if (=== op "+") (+ m n) (* m n)) ...a ...b ...c])
    (case ["+" a ... x b ... x c ...] ["+" ...a ["*" 2 x] ...b ...c])
    (case ["+" a ... ["*" m:Number xs ..1] b ... ["*" n:Number xs ..1] c ...]
      ["+" ...a ["*" (+ m n) ...xs] ...b ...c])))

(fn show [term]
  (match term
    (case [op operands ...] (+ "(" (.join (.map operands (fn [operand] (show operand))) ` ${op} `) ")"))
    (default term)))

(for-of [text ["1 + x + 2 + 0 * y" "x * y + 3 + x * y" "2 * (x + 0) * y + (1 + 2) * x * y"]]
  (print text "=" (show (simplify (parse (tokenize text))))))

; Swaps the first pair of neighbours that is out of order, until there is none.
(fn sorted [xs]
  (rewrite* xs (case [before ... a b after ...] (if (> a b)) [...before b a ...after])))

; Drops the second of any two equal runs that follow each other.
(fn without-stutter [words]
  (rewrite* words (case [before ... run ..1 run ..1 after ...] [...before ...run ...after])))

(fn pairs-with-sum [xs total]
  (match-all xs [___ a ___ b ___] (if (=== (+ a b) total)) [a b]))

(print (sorted [5 2 8 1 9 3]))
(print (.join (without-stutter (.split "it is it is a very very good day" " ")) " "))
(print (pairs-with-sum [1 9 4 6 5 3] 10))
