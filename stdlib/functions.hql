; Functions that make and call functions.

(export [identity constantly apply partial comp composeTransducers juxt complement everyPred someFn
         fnil memoize trampoline])

(fn identity [x] x)

(fn constantly [x]
  (=> [] x))

(fn apply [f & args]
  (checkFunction "apply" f)
  (let coll (.pop args))
  (unless (isIterable coll)
    (throw (new TypeError "apply: the last operand must be iterable")))
  (f ...args ...(items coll)))

(fn partial [f & fixed]
  (checkFunction "partial" f)
  (=> [& args] (f ...fixed ...args)))

(fn comp [& fs]
  (checkFunctions "comp" fs)
  (let innermost (?? (.pop fs) identity))
  (unless fs.length (return innermost))
  (.reverse fs)
  (=> [& args]
    (let value (innermost ...args))
    (for-of [f fs] (= value (f value)))
    value))

(fn composeTransducers [& xfs]
  (checkFunctions "composeTransducers" xfs)
  (comp ...xfs))

(fn juxt [& fs]
  (checkFunctions "juxt" fs)
  (=> [& args] (.map fs (=> [f] (f ...args)))))

(fn complement [f]
  (checkFunction "complement" f)
  (=> [& args] (not (f ...args))))

(fn everyPred [& ps]
  (checkFunctions "everyPred" ps)
  (=> [& args] (.every ps (=> [p] (.every args (=> [x] (p x)))))))

(fn someFn [& ps]
  (checkFunctions "someFn" ps)
  (=> [& args] (some (=> [p] (some p args)) ps)))

(fn fnil [f & defaults]
  (checkFunction "fnil" f)
  (=> [& args]
    (for [i 0 defaults.length]
      (??= (js-get args i) (js-get defaults i)))
    (f ...args)))

; The cache is a tree of Maps with one level for each argument. A result is kept under the key END.
(fn memoize [f]
  (checkFunction "memoize" f)
  (let cache (new Map))
  (=> [& args]
    (let node cache)
    (for-of [arg args]
      (unless (.has node arg) (.set node arg (new Map)))
      (= node (.get node arg)))
    (unless (.has node END) (.set node END (f ...args)))
    (.get node END)))

(fn trampoline [f & args]
  (checkFunction "trampoline" f)
  (let result (f ...args))
  (while (=== (typeof result) "function")
    (= result (result)))
  result)
