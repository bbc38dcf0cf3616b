; Functions that make and call functions.

(export [identity constantly apply partial comp composeTransducers juxt complement everyPred someFn
         fnil memoize trampoline])

(fn identity "`x`." [x] x)

(fn constantly "A function that gives `x`." [x]
  (=> [] x))

(fn apply
  "(_ f arg... items)
   Calls `f` with the `arg`s and then the items, which must be iterable. An operator, or a library
   function that combines any number of operands, takes any number of items."
  [f & args]
  (checkFunction "apply" f)
  (let coll (.pop args))
  (unless (isIterable coll)
    (throw (new TypeError "apply: the last operand must be iterable")))
  (let all (if args.length (.concat args (vec coll)) (vec coll)))
  (if (and (or (=== f Math.max) (=== f Math.min)) all.length)
    (extreme f all)
    (applyTo f all)))

(fn extreme [f numbers]
  (when (and (=== numbers.length 1) (=== (typeof numbers.0) "bigint")) (return numbers.0))
  (let best (f))
  (for [i 0 numbers.length 4096]
    (= best (f best (.apply f nil (.slice numbers i (+ i 4096))))))
  best)

; (f ...args). Arguments take room on the stack, so a variadic function of the library gets most of
; a long list through this instead.
(fn applyTo [f args]
  (if (and (> args.length 4096) f.hqlVariadic)
    (.call f {hqlOverflow: (.slice args 1)} args.0)
    (f ...args)))

; What (variadic fn ...) defines: a function to which applyTo can give any number of arguments. At
; most one parameter comes before the &.
(define-syntax %variadic
  (syntax-rules (&)
    ((_ (fn name _:String ... [fixed ... & more] body ...))
     (markVariadic
       (fn name [fixed ... & more]
         (when this?.hqlOverflow (= more (.concat more this.hqlOverflow)))
         body ...)))))

(fn markVariadic [f]
  (Object.defineProperty f "hqlVariadic" {value: true}))

(fn partial
  "(_ f arg...)
   `f` with its first arguments fixed."
  [f & fixed]
  (checkFunction "partial" f)
  (let a fixed.0)
  (let b fixed.1)
  (case fixed.length ; engines pass on one spread for nothing, but build an array for two
    1 (=> [& args] (f a ...args))
    2 (=> [& args] (f a b ...args))
    (=> [& args] (f ...fixed ...args))))

(variadic fn comp
  "(_ f...)
   The composition. The rightmost function runs first."
  [& fs]
  (checkFunctions "comp" fs)
  (let innermost (?? (.pop fs) identity))
  (unless fs.length (return innermost))
  (.reverse fs)
  (=> [& args]
    (let value (innermost ...args))
    (for [i 0 fs.length] (= value ((js-get fs i) value)))
    value))

(variadic fn composeTransducers
  "(_ xf...)
   `comp`, for transducers. Items pass through the leftmost first."
  [& xfs]
  (checkFunctions "composeTransducers" xfs)
  (applyTo comp xfs))

(variadic fn juxt
  "(_ f...)
   A function that gives an array of each `f`'s result."
  [& fs]
  (checkFunctions "juxt" fs)
  (=> [& args] (.map fs (=> [f] (f ...args)))))

(fn complement "A function that gives `(not (f ...))`." [f]
  (checkFunction "complement" f)
  (=> [& args] (not (f ...args))))

(variadic fn everyPred
  "(_ p...)
   A function that tells whether every `p` passes all its arguments."
  [& ps]
  (checkFunctions "everyPred" ps)
  (=> [& args] (.every ps (=> [p] (.every args (=> [x] (p x)))))))

(variadic fn someFn
  "(_ p...)
   A function that gives the first truthy `(p x)`, or `nil`."
  [& ps]
  (checkFunctions "someFn" ps)
  (=> [& args] (some (=> [p] (some p args)) ps)))

(fn fnil
  "(_ f default...)
   `f`, with each nil argument replaced by the `default` in its position."
  [f & defaults]
  (checkFunction "fnil" f)
  (=> [& args]
    (for [i 0 defaults.length]
      (??= (js-get args i) (js-get defaults i)))
    (f ...args)))

; The cache is a tree of Maps with one level for each argument. A result is kept under the key END.
(fn memoize "`f` with a cache. Arguments are compared as Map keys." [f]
  (checkFunction "memoize" f)
  (let cache (new Map))
  (=> [& args]
    (let node cache)
    (for-of [arg args]
      (unless (.has node arg) (.set node arg (new Map)))
      (= node (.get node arg)))
    (unless (.has node END) (.set node END (f ...args)))
    (.get node END)))

(fn trampoline
  "(_ f arg...)
   Calls `(f arg...)`, then the result for as long as that is a function."
  [f & args]
  (checkFunction "trampoline" f)
  (let result (f ...args))
  (while (=== (typeof result) "function")
    (= result (result)))
  result)
