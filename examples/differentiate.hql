; Symbolic differentiation. A quoted expression is plain data: '(* 2 x) is ["*" 2 "x"].

(fn derive [e x]
  (match e
    (case _:Number 0)
    (case (== x) 1)
    (case _:String 0)
    (case ["+" terms ...] ["+" ...(map (fn [t] (derive t x)) terms)])
    (case ["-" u v] ["-" (derive u x) (derive v x)])
    (case ["*" u] (derive u x))
    (case ["*" u more ..1]
      ["+" ["*" (derive u x) ...more] ["*" u (derive ["*" ...more] x)]])
    (case ["/" u v]
      ["/" ["-" ["*" (derive u x) v] ["*" u (derive v x)]] ["^" v 2]])
    (case ["^" u n:Number] ["*" n ["^" u (- n 1)] (derive u x)])
    (case ["sin" u] ["*" (derive u x) ["cos" u]])
    (case ["cos" u] ["*" -1 (derive u x) ["sin" u]])
    (case ["exp" u] ["*" (derive u x) e])
    (case ["log" u] ["/" (derive u x) u])
    (default (throw (new Error `cannot differentiate ${(show e)}`)))))

; Sequence patterns find a term wherever it stands among the operands.
(fn simplify [e]
  (rewrite* e
    (case ["*" ___ 0 ___] 0)
    (case [(| "+" "*") u] u)
    (case [(and op (| "+" "*")) a ... [op inner ...] b ...] [op ...a ...inner ...b])
    (case ["+" a ... 0 b ...] ["+" ...a ...b])
    (case ["*" a ... 1 b ...] ["*" ...a ...b])
    (case ["+" a ... m:Number b ... n:Number c ...] ["+" ...a ...b ...c (+ m n)])
    (case ["*" a ... m:Number b ... n:Number c ...] ["*" (* m n) ...a ...b ...c])
    (case ["*" a ..1 n:Number b ...] ["*" n ...a ...b])
    (case ["+" a ... u b ... u c ...] ["+" ...a ["*" 2 u] ...b ...c])
    (case ["-" u u] 0)
    (case ["-" u 0] u)
    (case ["/" 0 _] 0)
    (case ["/" u u] 1)
    (case ["^" _ 0] 1)
    (case ["^" u 1] u)))

(const precedence {"+": 1 "-": 1 "*": 2 "/": 2 "^": 3})

; Writes e in infix notation, in brackets if it binds less tightly than its context.
(fn show [e context = 0]
  (match e
    (case [op left right ..1]
      (let level (get precedence op))
      (let parts [(show left level) ...(map (fn [u] (show u (+ level 1))) right)])
      (let text (parts.join (if (=== op "^") op ` ${op} `)))
      (if (< level context) (str "(" text ")") text))
    (case [f u] `${f}(${(show u)})`)
    (default (str e))))

(for [e '[(+ (* 3 (^ x 2)) (* 2 x) 7)
          (* x x)
          (* a x (sin x))
          (cos (^ x 2))
          (exp (* 2 x))
          (log (+ (^ x 2) 1))
          (/ x (+ x 1))]]
  (print `d/dx ${(show e)} = ${(show (simplify (derive e "x")))}`))
