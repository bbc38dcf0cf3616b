; Functions that read a collection at once, and only as far as they must.

(export [count length boundedCount second last nth
         isEmpty isEmpty as empty? isEmpty as isEmptyList isEmpty as empty-list?
         hasElements hasElements as rest? notEmpty contains contains as contains?
         some someOrIsSome as some? every every as every? notEvery notAny
         reduce reduced isReduced unreduced ensureReduced runBang forEachIndexed as __hql_for_each
         doall vec toSet as set reverse sort sortBy splitAt splitWith groupBy frequencies zipmap])

(fn count "The number of items." [coll]
  (cond
    ((or (Array.isArray coll) (=== (typeof coll) "string")) coll.length)
    ((or (instanceof coll Set) (instanceof coll Map)) coll.size)
    (else (?? (knownCount coll) (countUpTo Infinity coll)))))

(fn countUpTo [limit coll]
  (let read (reader coll))
  (let total 0)
  (while (and (< total limit) (!== (read) END))
    (+= total 1))
  total)

(fn length "`x.length` if there is one, otherwise `(count x)`." [x]
  (?? x?.length (count x)))

(fn boundedCount "The number of items, but at most `n`." [n coll]
  (checkNumber "boundedCount" n)
  (Math.min n (if (=== (typeof coll) "string") coll.length (countUpTo n coll))))

(fn second "The second item, or `nil`." [coll]
  (let item (itemAt coll 1))
  (if (=== item END) nil item))

(fn last "The last item, or `nil`." [coll]
  (when (and (Array.isArray coll) coll.length) (return (js-get coll (- coll.length 1))))
  (let latest nil)
  (%each [item coll] (= latest item))
  latest)

(fn nth
  "(_ coll index default?)
   The item at `index`, an integer of at least 0. Past the end, `default` if passed, otherwise an
   `Error`."
  [coll index & fallback]
  (unless (and (Number.isInteger index) (>= index 0))
    (throw (new TypeError `nth: the index must be an integer of at least 0, got ${(String index)}`)))
  (when (and (or (Array.isArray coll) (=== (typeof coll) "string")) (< index coll.length))
    (return (js-get coll index)))
  (let item (if (=== (typeof coll) "string") END (itemAt coll index)))
  (cond
    ((!== item END) item)
    ((> fallback.length 0) (js-get fallback 0))
    (else (throw (new Error `nth: index ${index} is out of bounds`)))))

(fn isEmpty "Whether there is no item." [coll]
  (if (Array.isArray coll) (=== coll.length 0) (=== (readOne coll) END)))

(fn hasElements "Whether there is an item." [coll]
  (not (isEmpty coll)))

(fn notEmpty "`coll`, or `nil` if it is empty." [coll]
  (if (isEmpty coll) nil coll))

(fn contains
  "`(.has coll x)` if there is such a method; otherwise whether `x` is a key of an object, a substring
   of a string, or an item."
  [coll x]
  (cond
    ((=== (typeof coll?.has) "function") (.has coll x))
    ((=== (typeof coll) "string") (.includes coll x))
    ((and (isObject coll) (not (isIterable coll))) (Object.hasOwn coll x))
    (else (not (allPass (=> [item] (not (sameItem item x))) coll)))))

(fn some "The first truthy `(p x)`, or `nil`." [p coll]
  (checkFunction "some" p)
  (%each [item coll]
    (let found (p item))
    (when found (return found))))

(fn someOrIsSome
  "(_ x)
   (_ p coll)
   With one operand `isSome`, and with two `some`."
  [x & operands]
  (if operands.length (some x (js-get operands 0)) (!= x nil)))

(fn allPass [p coll]
  (%each [item coll]
    (unless (p item) (return false)))
  true)

(fn every "Whether all the items pass `p`." [p coll]
  (checkFunction "every" p)
  (allPass p coll))

(fn notEvery "Whether some item fails `p`." [p coll]
  (checkFunction "notEvery" p)
  (not (allPass p coll)))

(fn notAny "Whether no item passes `p`." [p coll]
  (checkFunction "notAny" p)
  (not (some p coll)))

; The keys are those of the transducer protocol, which other JavaScript libraries share.
(class Reduced
  (constructor [value]
    (js-set this "@@transducer/reduced" true)
    (js-set this "@@transducer/value" value))
  (fn deref [] (unreduced this)))

(fn reduced "A wrapper that ends a `reduce` or `transduce` with `x`. Its method `deref` gives `x`." [x]
  (new Reduced x))

(fn isReduced "Whether `x` was made by `reduced`." [x]
  (and (=== (typeof x) "object") (!== x nil) (=== (js-get x "@@transducer/reduced") true)))

(fn unreduced "What `reduced` wrapped in `x`; anything else unchanged." [x]
  (if (isReduced x) (js-get x "@@transducer/value") x))

(fn ensureReduced "`(reduced x)`, unless `x` is such a wrapper already." [x]
  (if (isReduced x) x (reduced x)))

(fn reduce
  "(_ f init? coll)
   A left fold with `(f acc x)`. Without `init` it starts from the first item, and gives `(f)` if there
   is none."
  [f & operands]
  (checkFunction "reduce" f)
  (checkFoldOperands "reduce" operands)
  (let started (> operands.length 1))
  (let acc (when started operands.0))
  (%each [item (.pop operands)]
    (= acc (if started (f acc item) item))
    (when (and started (=== (typeof acc) "object") (isReduced acc)) (return (unreduced acc)))
    (= started true))
  (if started acc (f)))

(fn checkFoldOperands [caller operands]
  (when (or (< operands.length 1) (> operands.length 2))
    (throw (new TypeError `${caller}: expected a function, an optional initial value and a collection`))))

(fn runBang "Calls `f` on each item, and gives `nil`." [f coll]
  (checkFunction "runBang" f)
  (%each [item coll] (f item)))

(fn forEachIndexed "Calls `(f x i)` for each item, and gives `nil`." [coll f]
  (checkFunction "__hql_for_each" f)
  (runBang (withIndex (=> [index item] (f item index))) coll))

(fn vec "A new array of the items." [coll]
  (when (Array.isArray coll) (return [...coll]))
  (prefix coll Infinity))

(fn doall "`coll` if it is an array, otherwise an array of its items." [coll]
  (if (%phase (Array.isArray coll) (and (Array.isArray coll) (not (isListForm coll)))) coll (vec coll)))

(fn toSet "A Set of the items. With two operands, `set` is assignment." [coll]
  (new Set (items coll)))

(fn reverse "An array of the items, last first." [coll]
  (.reverse (vec coll)))

(fn sort
  "(_ cmp? coll)
   A stably sorted array. `cmp` gives a number, or a boolean that means \"comes before\". The default
   order is that of `<`, but compares two arrays or sequences item by item, and then by length."
  [& operands]
  (let compare (comparator "sort" operands))
  (let all (vec (.pop operands)))
  (cond
    (compare (sortedBy identity compare all))
    ((.every all isString) (.sort all))
    ((.every all hasOnePlace) (Array.from (.sort (new Float64Array all))))
    (else (sortedBy identity nil all))))

; Whether x is a number that a typed array, which sorts with no callback, puts where < does.
(fn hasOnePlace [x]
  (and (=== (typeof x) "number") (=== x x) (not (Object.is x -0))))

(fn sortBy
  "(_ f cmp? coll)
   As `sort`, comparing the `(f x)` of the items. `f` runs once for each."
  [f & operands]
  (checkFunction "sortBy" f)
  (sortedBy f (comparator "sortBy" operands) (.pop operands)))

; Items are boxed with their keys, so f runs once for each and undefined is compared like any other.
(fn sortedBy [f compare coll]
  (let entries [])
  (%each [item coll] (.push entries {key: (f item), item: item}))
  (.sort entries (if compare (=> [a b] (compare a.key b.key)) (=> [a b] (defaultOrder a.key b.key))))
  (.map entries (=> [entry] entry.item)))

(fn defaultOrder [a b]
  (cond
    ((and (=== (typeof a) "number") (=== (typeof b) "number")) (or (- a b) 0)) ; never -0
    ((and (=== (typeof a) "object") (isOrderedList a) (isOrderedList b)) (listOrder a b))
    (else (if (< a b) -1 (if (< b a) 1 0)))))

(fn isOrderedList [x]
  (or (Array.isArray x) (isSeq x)))

; By the first items that differ, and then by length.
(fn listOrder [a b]
  (when (=== a b) (return 0))
  (= a (doall a))
  (= b (doall b))
  (for [i 0 (Math.min a.length b.length)]
    (let order (defaultOrder (js-get a i) (js-get b i)))
    (when order (return order)))
  (- a.length b.length))

; A comparison for Array.prototype.sort from the operands [cmp coll], or nil from [coll].
(fn comparator [caller operands]
  (when (< operands.length 2) (return nil))
  (let cmp (js-get operands 0))
  (checkFunction caller cmp)
  (=> [a b]
    (let order (cmp a b))
    (case order
      true -1
      false (if (cmp b a) 1 0)
      order)))

(fn splitAt "Two arrays: what `take` and `drop` give." [n coll]
  (checkNumber "splitAt" n)
  (let all (vec coll))
  [(.splice all 0 (Math.ceil n)) all])

(fn splitWith "Two arrays: what `takeWhile` and `dropWhile` give." [p coll]
  (checkFunction "splitWith" p)
  (let passed [])
  (let others [])
  (%each [item coll]
    (.push (if (and (=== others.length 0) (p item)) passed others) item))
  [passed others])

(fn groupBy "A Map from each `(f x)` to an array of items." [f coll]
  (checkFunction "groupBy" f)
  (let groups (new Map))
  (%each [item coll]
    (let key (f item))
    (let group (.get groups key))
    (if group (.push group item) (.set groups key [item])))
  groups)

; While it has no prototype, "constructor" and "__proto__" are keys like any other.
(fn frequencies "An object from each item to its count." [coll]
  (let counts (Object.create nil))
  (%each [item coll]
    (js-set counts item (+ (?? (js-get counts item) 0) 1)))
  (Object.setPrototypeOf counts Object.prototype))

(fn zipmap
  "(_ keys values)
   An object that pairs them up."
  [ks vs]
  (Object.fromEntries (onePass (zipped [(reader ks) (reader vs)]))))
