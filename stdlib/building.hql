; Making collections, and changed copies of them.

(export [vector emptyArray as empty-array hashSet as hash-set emptySet as empty-set
         hashMap as hash-map hashMap as __hql_hash_map emptyMap as empty-map empty
         conj into into as intoXform get get as __hql_get getIn assoc assocIn update updateIn dissoc
         merge mergeWith keys vals selectKeys selectKeys as select-keys renameKeys as rename-keys])

(variadic fn vector
  "(_ x...)
   An array of the operands."
  [& xs] xs)

(fn emptyArray "A new empty array." [] [])

(variadic fn hashSet
  "(_ x...)
   A Set of the operands."
  [& xs] (new Set xs))

(fn emptySet "A new empty Set." [] (new Set))

(variadic fn hashMap
  "(_ k v ...)
   An object. Unlike those of a literal, the keys are evaluated."
  [& pairs]
  (when (!== (% pairs.length 2) 0)
    (throw (new Error "hash-map: expected an even number of operands")))
  (putPairs {} pairs))

(fn emptyMap "A new empty object." [] {})

(fn empty "An empty collection of the same kind." [coll]
  (cond
    ((== coll nil) nil)
    ((Array.isArray coll) [])
    ((=== (typeof coll) "string") "")
    ((instanceof coll Set) (new Set))
    ((instanceof coll Map) (new Map))
    ((isSeq coll) (asSeq nil))
    ((=== (typeof coll) "object") {})
    (else (throw (new TypeError `Cannot create empty collection from ${(typeof coll)}`)))))

(variadic fn conj
  "(_ coll x...)
   Adds to the end of an array or string, to a Set, or to the front of a sequence; adds `[key value]`
   arrays to a Map or object. Nil counts as `[]`."
  [coll & xs]
  (addAll "conj" coll xs))

(fn into
  "(_ to xf? coll)
   `conj` of every item, after the transducer `xf`."
  [to source & operands]
  (unless operands.length (return (addAll "into" to source)))
  (checkFunction "into" source)
  (addAll "into" to (transduce source (=> [all x] (.push all x) all) [] (js-get operands 0))))

(fn addAll [caller to coll]
  (let added (items coll))
  (cond
    ((== to nil) [...added])
    ((Array.isArray to) [...to ...added])
    ((=== (typeof to) "string") (+ to (.join (Array.from added String) "")))
    ((instanceof to Set) (new Set [...to ...added]))
    ((isSeq to)
     (for-of [x added] (= to (cons x to)))
     to)
    ((=== (typeof to) "object")
     (let result (copyOf to))
     (for-of [entry added]
       (unless (and (Array.isArray entry) (=== entry.length 2))
         (throw (new TypeError `${caller}: an entry of a map must be a [key value] array`)))
       (put result (js-get entry 0) (js-get entry 1)))
     result)
    (else (throw (new TypeError `${caller}: expected a collection, got ${(typeof to)}`)))))

(fn get
  "(_ m k default?)
   A Map's entry, a Set's member, a sequence's item, or the property `m[k]`. `default` if `m` is nil or
   that is `undefined`."
  [m k fallback = undefined]
  (let value
    (cond
      ((Array.isArray m) (if (=== (typeof k) "number") (js-get m k) (property m k)))
      ((== m nil) undefined)
      ((and (=== (typeof k) "string") (=== m.constructor Object)) (property m k))
      ((instanceof m Map) (.get m k))
      ((instanceof m Set) (if (.has m k) k undefined))
      ((and (=== (typeof k) "number") (isSeq m)) (sequenceItem m k))
      (else (property m k))))
  (if (=== value undefined) fallback value))

; Walks by the sequence's own methods, so that a program that uses get need not carry the readers.
(fn sequenceItem [s index]
  (unless (and (Number.isInteger index) (>= index 0)) (return undefined))
  (when (.?knownCount s) (return (if (< index (.knownCount s)) (.get s index) undefined)))
  (let cell (.seq s))
  (while (and cell (> index 0))
    (= cell (.?seq (.rest cell)))
    (-= index 1))
  (.?first cell))

; o[k], unless that comes from Object.prototype, whose members are all functions but __proto__.
(fn property [o k]
  (let value (js-get o k))
  (let isBuiltIn (if (=== (typeof value) "function")
                   (or (=== k "constructor") (=== value (js-get Object.prototype k)) (isProtoKey k))
                   (and (=== (typeof value) "object") (isProtoKey k))))
  (if (and isBuiltIn (not (Object.hasOwn o k))) undefined value))

(fn isProtoKey [k]
  (=== (if (=== (typeof k) "object") (String k) k) "__proto__"))

(fn putProperty [o k value]
  (if (isProtoKey k)
    (Object.defineProperty o k {value: value, writable: true, enumerable: true, configurable: true})
    (js-set o k value)))

(fn put [m k value]
  (if (instanceof m Map) (.set m k value) (putProperty m k value))
  m)

(fn putPairs [m pairs]
  (for [i 0 pairs.length 2]
    (put m (js-get pairs i) (js-get pairs (+ i 1))))
  m)

; V8 is very slow to add a key to the result of a lone spread. END, which has no properties, makes it two.
(fn copyOf [m]
  (cond
    ((Array.isArray m) (.slice m))
    ((instanceof m Map) (new Map m))
    ((=== (typeof m) "object") {...END, ...m})
    (else {})))

; Calls (f key value) for each entry of a Map, an object or nil.
(fn eachEntry [m f]
  (for-of [entry (if (instanceof m Map) m (Object.entries (?? m {})))]
    (f entry.0 entry.1)))

(fn getIn
  "(_ m path default?)
   `get` along the keys of `path`, any collection."
  [m path fallback = undefined]
  (for-of [k (items path)]
    (= m (get m k))
    (when (=== m undefined) (return fallback)))
  m)

(variadic fn assoc
  "(_ m k v ...)
   A copy with those keys set: a Map of a Map, an array of an array, otherwise a plain object."
  [m & pairs]
  (putPairs (copyOf m) pairs))

(fn assocIn
  "`assoc` along a path. A missing inner level becomes `[]` if its key is a number, otherwise `{}`."
  [m path value]
  (assocFrom m (vec path) 0 value))

(fn assocFrom [m path depth value]
  (when (=== depth path.length) (return value))
  (let k (js-get path depth))
  (when (and (> depth 0) (=== (typeof k) "number") (!== (Object m) m))
    (= m []))
  (let level (copyOf m))
  (put level k (assocFrom (get level k) path (+ depth 1) value)))

(fn update
  "(_ m k f arg...)
   A copy that holds `(f old arg...)` under `k`."
  [m k f & args]
  (checkFunction "update" f)
  (let value (f (get m k) ...args))
  (put (copyOf m) k value))

(fn updateIn
  "(_ m path f arg...)
   `update` along a path, as `assocIn` follows it."
  [m path f & args]
  (checkFunction "updateIn" f)
  (let steps (vec path))
  (assocFrom m steps 0 (f (getIn m steps) ...args)))

(variadic fn dissoc
  "(_ m k...)
   A copy without those keys. An array gets holes."
  [m & ks]
  (let result (copyOf m))
  (for-of [k ks]
    (if (instanceof result Map) (.delete result k) (delete (js-get result k))))
  result)

(variadic fn merge
  "(_ m...)
   All the entries, later ones winning. A Map if the first operand that is not nil is one, otherwise an
   object."
  [& ms]
  (let result (mergeTarget ms))
  (for-of [m ms]
    (eachEntry m (=> [k value] (put result k value))))
  result)

(variadic fn mergeWith
  "(_ f m...)
   As `merge`, storing `(f old new)` when a key repeats."
  [f & ms]
  (checkFunction "mergeWith" f)
  (let result (mergeTarget ms))
  (for-of [m ms]
    (eachEntry m (=> [k value]
                   (let repeats (if (instanceof result Map) (.has result k) (Object.hasOwn result k)))
                   (put result k (if repeats (f (get result k) value) value)))))
  result)

(fn mergeTarget [ms]
  (if (instanceof (.find ms isSome) Map) (new Map) {}))

(fn keys "An array of the keys of a Map or an object." [m]
  (if (instanceof m Map) [...(.keys m)] (Object.keys (?? m {}))))

(fn vals "An array of the values of a Map or an object." [m]
  (if (instanceof m Map) [...(.values m)] (Object.values (?? m {}))))

(fn selectKeys
  "(_ m keys)
   An object of those keys for which `get` finds a value."
  [m ks]
  (let result {})
  (for-of [k (items ks)]
    (let value (get m k))
    (when (!== value undefined) (putProperty result k value)))
  result)

(fn renameKeys "An object with each key that is in `renames` replaced, in place." [m renames]
  (let result {})
  (eachEntry m (=> [k value] (putProperty result (get renames k k) value)))
  result)
