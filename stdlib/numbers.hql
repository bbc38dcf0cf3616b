; Arithmetic and comparison. internal/fuse writes the simplest of these out, and must agree with them.

(export [inc dec add sub mul div mod abs min max eq neq lt gt lte gte deepEq xor])

(fn inc "`x + 1`." [x] (+ x 1))

(fn dec "`x - 1`." [x] (- x 1))

(variadic fn add
  "(_ x...)
   The sum, or 0 with no operand."
  [& xs]
  (if xs.length (.reduce xs (=> [a b] (+ a b))) 0))

(variadic fn sub
  "(_ x...)
   The first less the others. `-x` with one operand, and 0 with none."
  [& xs]
  (case xs.length
    0 0
    1 (- (js-get xs 0))
    (.reduce xs (=> [a b] (- a b)))))

(variadic fn mul
  "(_ x...)
   The product, or 1 with no operand."
  [& xs]
  (if xs.length (.reduce xs (=> [a b] (* a b))) 1))

(variadic fn div
  "(_ x...)
   The first divided by the others. `1/x` with one operand, and 1 with none."
  [& xs]
  (case xs.length
    0 1
    1 (/ (js-get xs 0))
    (.reduce xs (=> [a b] (/ a b)))))

(fn mod "`a % b`, with the sign of `a`." [a b] (% a b))

(let abs
  "(_ x)
   `Math.abs`."
  Math.abs)

(let min
  "(_ x...)
   `Math.min`."
  Math.min)

(let max
  "(_ x...)
   `Math.max`."
  Math.max)

(fn xor "`(if a (not b) b)`." [a b]
  (if a (not b) b))

(fn holdsPairwise [test xs]
  (for [i 1 xs.length]
    (unless (test (js-get xs (- i 1)) (js-get xs i)) (return false)))
  true)

(variadic fn lt
  "(_ x...)
   Whether each is less than the next."
  [& xs] (holdsPairwise (=> [a b] (< a b)) xs))

(variadic fn gt
  "(_ x...)
   Whether each is greater than the next."
  [& xs] (holdsPairwise (=> [a b] (> a b)) xs))

(variadic fn lte
  "(_ x...)
   Whether each is at most the next."
  [& xs] (holdsPairwise (=> [a b] (<= a b)) xs))

(variadic fn gte
  "(_ x...)
   Whether each is at least the next."
  [& xs] (holdsPairwise (=> [a b] (>= a b)) xs))

(variadic fn eq
  "(_ x...)
   Whether all neighbours are `===`."
  [& xs] (holdsPairwise sameItem xs))

(fn neq "`a !== b`." [a b] (not (sameItem a b)))

; In a macro body, two symbols of one name are the same.
(fn sameItem [a b]
  (%phase (=== a b) (or (=== a b) (and (isSymbolForm a) (isSymbolForm b) (=== a.name b.name)))))

; It keeps its own stack, so that deep data cannot overflow the engine's. met maps each object to those
; that it has been compared with. Meeting a pair again proves no difference, which ends the walk on a cycle.
(fn deepEq
  "Whether the contents are equal: arrays and sequences by item, Maps by key, Sets by membership, Dates
   by time, other objects by own keys. Safe on cycles."
  [a b]
  (let open [])
  (let met nil)
  (while true
    (unless (sameItem a b)
      (let kind (comparedAs a))
      (unless (and kind (=== kind (comparedAs b))) (return false))
      (??= met (new Map))
      (let partners (?? (.get met a) (new Set)))
      (unless (.has partners b)
        (.set met a (.add partners b))
        (let parts (partsToCompare kind a b))
        (unless parts (return false))
        (.push open (.map parts reader))))
    (when (=== open.length 0) (return true))
    (let readers (js-get open (- open.length 1)))
    (let (readA readers.0, readB readers.1)
      (= a (readA))
      (= b (readB)))
    (when (or (=== a END) (=== b END))
      (unless (=== a b) (return false))
      (.pop open))))

; The kind of x's contents, or nil if it has none to compare.
(fn comparedAs [x]
  (cond
    ((or (!== (typeof x) "object") (%phase (=== x nil) (or (=== x nil) (isSymbolForm x)))) nil)
    ((or (Array.isArray x) (isSeq x)) "list")
    ((instanceof x Map) "Map")
    ((instanceof x Set) "Set")
    ((instanceof x Date) "Date")
    (else "object")))

; Two collections whose items must be equal in turn for a and b to be. Falsy if they differ anyway.
(fn partsToCompare [kind a b]
  (let valuesAt (=> [ks read] [(.map ks (=> [k] (read a k))) (.map ks (=> [k] (read b k)))]))
  (case kind
    "list" [a b]
    "Map" (and (sameMembers a b) (valuesAt [...(.keys a)] (=> [m k] (.get m k))))
    "Set" (and (sameMembers a b) [nil nil])
    "Date" [[(.getTime a)] [(.getTime b)]]
    (let (ks (Object.keys a))
      (and (=== ks.length (.-length (Object.keys b)))
           (.every ks (=> [k] (Object.hasOwn b k)))
           (valuesAt ks (=> [o k] (js-get o k)))))))

(fn sameMembers [a b]
  (and (=== a.size b.size) (.every [...(.keys a)] (=> [k] (.has b k)))))
