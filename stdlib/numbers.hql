; Arithmetic and comparison. internal/fuse inlines the simplest of these, and must agree with them.

(export [inc dec add sub mul div mod abs min max eq neq lt gt lte gte deepEq xor])

(fn inc [x] (+ x 1))

(fn dec [x] (- x 1))

(fn add [& xs]
  (if xs.length (.reduce xs (=> [a b] (+ a b))) 0))

(fn sub [& xs]
  (case xs.length
    0 0
    1 (- (js-get xs 0))
    (.reduce xs (=> [a b] (- a b)))))

(fn mul [& xs]
  (if xs.length (.reduce xs (=> [a b] (* a b))) 1))

(fn div [& xs]
  (case xs.length
    0 1
    1 (/ (js-get xs 0))
    (.reduce xs (=> [a b] (/ a b)))))

(fn mod [a b] (% a b))

(let abs Math.abs)

(let min Math.min)

(let max Math.max)

(fn xor [a b]
  (if a (not b) b))

(fn holdsPairwise [test xs]
  (for [i 1 xs.length]
    (unless (test (js-get xs (- i 1)) (js-get xs i)) (return false)))
  true)

(fn lt [& xs] (holdsPairwise (=> [a b] (< a b)) xs))

(fn gt [& xs] (holdsPairwise (=> [a b] (> a b)) xs))

(fn lte [& xs] (holdsPairwise (=> [a b] (<= a b)) xs))

(fn gte [& xs] (holdsPairwise (=> [a b] (>= a b)) xs))

(fn eq [& xs] (holdsPairwise sameItem xs))

(fn neq [a b] (not (sameItem a b)))

; In a macro body, two symbols of one name are the same.
(fn sameItem [a b]
  (%phase (=== a b) (or (=== a b) (and (isSymbolForm a) (isSymbolForm b) (=== a.name b.name)))))

(fn deepEq [a b]
  (equalWithin a b nil))

; met maps each object to those that it has been compared with. Meeting a pair again proves no
; difference, which is what ends the walk on cyclic data.
(fn equalWithin [a b met]
  (when (sameItem a b) (return true))
  (let kind (comparedAs a))
  (unless (and kind (=== kind (comparedAs b))) (return false))
  (??= met (new Map))
  (let partners (?? (.get met a) (new Set)))
  (when (.has partners b) (return true))
  (.set met a (.add partners b))
  (case kind
    "list" (equalItems (reader a) (reader b) met)
    "Map" (and (=== a.size b.size)
               (.every [...a] (=> [[k value]] (and (.has b k) (equalWithin value (.get b k) met)))))
    "Set" (and (=== a.size b.size) (.every [...a] (=> [x] (.has b x))))
    "Date" (=== (.getTime a) (.getTime b))
    (equalProperties a b met)))

; The kind of x's contents, or nil if it has none to compare.
(fn comparedAs [x]
  (cond
    ((or (!== (typeof x) "object") (%phase (=== x nil) (or (=== x nil) (isSymbolForm x)))) nil)
    ((or (Array.isArray x) (isSeq x)) "list")
    ((instanceof x Map) "Map")
    ((instanceof x Set) "Set")
    ((instanceof x Date) "Date")
    (else "object")))

(fn equalItems [readA readB met]
  (loop []
    (let a (readA))
    (let b (readB))
    (if (or (=== a END) (=== b END))
      (=== a b)
      (and (equalWithin a b met) (recur)))))

(fn equalProperties [a b met]
  (let ks (Object.keys a))
  (and (=== ks.length (.-length (Object.keys b)))
       (.every ks (=> [k] (and (Object.hasOwn b k) (equalWithin (js-get a k) (js-get b k) met))))))
