; Functions that read a collection at once, and only as far as they must.

(export [count length boundedCount second last nth
         isEmpty isEmpty as empty? isEmpty as isEmptyList isEmpty as empty-list?
         hasElements hasElements as rest? notEmpty contains contains as contains?
         some someOrIsSome as some? every every as every? notEvery notAny
         reduce reduced isReduced unreduced ensureReduced runBang forEachIndexed as __hql_for_each
         doall vec toSet as set reverse sort sortBy splitAt splitWith groupBy frequencies zipmap])

(fn count [coll]
  (cond
    ((=== (typeof coll) "string") coll.length)
    ((or (instanceof coll Set) (instanceof coll Map)) coll.size)
    (else (?? (knownCount coll) (countUpTo Infinity coll)))))

(fn countUpTo [limit coll]
  (let read (reader coll))
  (let total 0)
  (while (and (< total limit) (!== (read) END))
    (+= total 1))
  total)

(fn length [x]
  (?? x?.length (count x)))

(fn boundedCount [n coll]
  (checkNumber "boundedCount" n)
  (Math.min n (if (=== (typeof coll) "string") coll.length (countUpTo n coll))))

(fn second [coll]
  (let item (itemAt coll 1))
  (if (=== item END) nil item))

(fn last [coll]
  (let latest nil)
  (for-of [item (if (Array.isArray coll) (.slice coll -1) (items coll))]
    (= latest item))
  latest)

(fn nth [coll index & fallback]
  (unless (and (Number.isInteger index) (>= index 0))
    (throw (new TypeError `nth: the index must be an integer of at least 0, got ${(String index)}`)))
  (let item (if (=== (typeof coll) "string") (?? (js-get coll index) END) (itemAt coll index)))
  (cond
    ((!== item END) item)
    ((> fallback.length 0) (js-get fallback 0))
    (else (throw (new Error `nth: index ${index} is out of bounds`)))))

(fn isEmpty [coll]
  (if (Array.isArray coll) (=== coll.length 0) (=== (readOne coll) END)))

(fn hasElements [coll]
  (not (isEmpty coll)))

(fn notEmpty [coll]
  (if (isEmpty coll) nil coll))

(fn contains [coll x]
  (cond
    ((=== (typeof coll?.has) "function") (.has coll x))
    ((=== (typeof coll) "string") (.includes coll x))
    ((and (isObject coll) (not (isIterable coll))) (Object.hasOwn coll x))
    (else (not (allPass (=> [item] (not (sameItem item x))) coll)))))

(fn some [p coll]
  (checkFunction "some" p)
  (for-of [item (items coll)]
    (let found (p item))
    (when found (return found))))

(fn someOrIsSome [x & operands]
  (if operands.length (some x (js-get operands 0)) (!= x nil)))

(fn allPass [p coll]
  (for-of [item (items coll)]
    (unless (p item) (return false)))
  true)

(fn every [p coll]
  (checkFunction "every" p)
  (allPass p coll))

(fn notEvery [p coll]
  (checkFunction "notEvery" p)
  (not (allPass p coll)))

(fn notAny [p coll]
  (checkFunction "notAny" p)
  (not (some p coll)))

; The keys are those of the transducer protocol, which other JavaScript libraries share.
(class Reduced
  (constructor [value]
    (js-set this "@@transducer/reduced" true)
    (js-set this "@@transducer/value" value))
  (fn deref [] (unreduced this)))

(fn reduced [x]
  (new Reduced x))

(fn isReduced [x]
  (and (=== (typeof x) "object") (!== x nil) (=== (js-get x "@@transducer/reduced") true)))

(fn unreduced [x]
  (if (isReduced x) (js-get x "@@transducer/value") x))

(fn ensureReduced [x]
  (if (isReduced x) x (reduced x)))

(fn reduce [f & operands]
  (checkFunction "reduce" f)
  (checkFoldOperands "reduce" operands)
  (let source (items (.pop operands)))
  (let acc (if operands.length (js-get operands 0) END))
  (for-of [item source]
    (when (=== acc END)
      (= acc item)
      (continue))
    (= acc (f acc item))
    (when (isReduced acc) (return (unreduced acc))))
  (if (=== acc END) (f) acc))

(fn checkFoldOperands [caller operands]
  (when (or (< operands.length 1) (> operands.length 2))
    (throw (new TypeError `${caller}: expected a function, an optional initial value and a collection`))))

(fn runBang [f coll]
  (checkFunction "runBang" f)
  (for-of [item (items coll)] (f item)))

(fn forEachIndexed [coll f]
  (checkFunction "__hql_for_each" f)
  (runBang (withIndex (=> [index item] (f item index))) coll))

(fn vec [coll]
  [...(items coll)])

(fn doall [coll]
  (if (%phase (Array.isArray coll) (and (Array.isArray coll) (not (isListForm coll)))) coll (vec coll)))

(fn toSet [coll]
  (new Set (items coll)))

(fn reverse [coll]
  (.reverse (vec coll)))

(fn sort [& operands]
  (sortedBy identity (comparator "sort" operands) (.pop operands)))

(fn sortBy [f & operands]
  (checkFunction "sortBy" f)
  (sortedBy f (comparator "sortBy" operands) (.pop operands)))

; Items are boxed with their keys, so f runs once for each and undefined is compared like any other.
(fn sortedBy [f compare coll]
  (let entries (Array.from (items coll) (=> [item] {key: (f item), item: item})))
  (.map (.sort entries (=> [a b] (compare a.key b.key))) (=> [entry] entry.item)))

; A comparison for Array.prototype.sort, from the operands [coll] or [cmp coll].
(fn comparator [caller operands]
  (when (< operands.length 2)
    (return (=> [a b] (if (< a b) -1 (if (< b a) 1 0)))))
  (let cmp (js-get operands 0))
  (checkFunction caller cmp)
  (=> [a b]
    (let order (cmp a b))
    (case order
      true -1
      false (if (cmp b a) 1 0)
      order)))

(fn splitAt [n coll]
  (checkNumber "splitAt" n)
  (let all (vec coll))
  [(.splice all 0 (Math.ceil n)) all])

(fn splitWith [p coll]
  (checkFunction "splitWith" p)
  (let passed [])
  (let others [])
  (for-of [item (items coll)]
    (.push (if (and (=== others.length 0) (p item)) passed others) item))
  [passed others])

(fn groupBy [f coll]
  (checkFunction "groupBy" f)
  (let groups (new Map))
  (for-of [item (items coll)]
    (let key (f item))
    (let group (.get groups key))
    (if group (.push group item) (.set groups key [item])))
  groups)

(fn frequencies [coll]
  (let counts {})
  (for-of [item (items coll)]
    (putProperty counts item (if (Object.hasOwn counts item) (+ (js-get counts item) 1) 1)))
  counts)

(fn zipmap [ks vs]
  (Object.fromEntries (zipped [ks vs])))
