; Functions that give a lazy sequence. Most wrap a reader, which changes its state only after
; everything that can throw has returned: that is what lets a failed read be tried again.

(export [iterate repeating as repeat repeatedly cycle map mapIndexed keep keepIndexed mapcat filter remove
         take drop takeWhile dropWhile flatten distinct interpose interleave
         partition partitionAll partitionBy reductions])

(let SKIP {})

; The sequence of (f item) for each item of coll. f may give SKIP to leave an item out, or END to stop.
(fn transformed [f coll]
  (let read (reader coll))
  (let held END)
  (new Sequence
    (=> []
      (let result SKIP)
      (while (=== result SKIP)
        (when (=== held END) (= held (read)))
        (= result (if (=== held END) END (f held)))
        (= held END))
      result)))

; The sequence of arrays that hold one item of each of colls.
(fn zipped [colls]
  (let readers (.map colls reader))
  (let row [])
  (new Sequence
    (=> []
      (for-of [read (.slice readers row.length)]
        (let item (read))
        (when (=== item END) (return END))
        (.push row item))
      (.splice row 0))))

(fn iterate [f x]
  (checkFunction "iterate" f)
  (let started false)
  (new Sequence
    (=> []
      (when started (= x (f x)))
      (= started true)
      x)))

(fn repeating [x]
  (new Sequence (=> [] x)))

(fn repeatedly [f]
  (checkFunction "repeatedly" f)
  (new Sequence f))

(fn cycle [coll]
  (let source (asSeq coll))
  (let read (reader source))
  (new Sequence
    (=> []
      (let item (read))
      (when (!== item END) (return item))
      (= read (reader source))
      (read))))

(fn map [f & colls]
  (checkFunction "map" f)
  (case colls.length
    0 (mapping f)
    1 (transformed f (js-get colls 0))
    (transformed (=> [row] (f ...row)) (zipped colls))))

(fn mapIndexed [f coll]
  (checkFunction "mapIndexed" f)
  (transformed (withIndex f) coll))

(fn keep [f & operands]
  (checkFunction "keep" f)
  (if operands.length (transformed (skippingNil f) (js-get operands 0)) (keepT f)))

(fn keepIndexed [f coll]
  (checkFunction "keepIndexed" f)
  (transformed (skippingNil (withIndex f)) coll))

(fn withIndex [f]
  (let index 0)
  (=> [x]
    (let result (f index x))
    (+= index 1)
    result))

(fn skippingNil [f]
  (=> [x] (?? (f x) SKIP)))

(fn mapcat [f & operands]
  (checkFunction "mapcat" f)
  (if operands.length (chained (map f ...operands)) (mapcatT f)))

; The items of each collection in the sequence colls.
(fn chained [colls]
  (let readOuter (reader colls))
  (let readInner (reader []))
  (new Sequence
    (=> []
      (let item (readInner))
      (while (=== item END)
        (let coll (readOuter))
        (when (=== coll END) (break))
        (= readInner (reader coll))
        (= item (readInner)))
      item)))

(fn filter [p & operands]
  (checkFunction "filter" p)
  (if operands.length (transformed (=> [x] (if (p x) x SKIP)) (js-get operands 0)) (filterT p)))

(fn remove [p & operands]
  (checkFunction "remove" p)
  (if operands.length (transformed (=> [x] (if (p x) SKIP x)) (js-get operands 0)) (removeT p)))

(fn take [n & operands]
  (checkNumber "take" n)
  (unless operands.length (return (takeT n)))
  (let read (reader (js-get operands 0)))
  (new Sequence
    (=> []
      (let item (if (> n 0) (read) END))
      (-= n 1)
      item)))

(fn takeWhile [p & operands]
  (checkFunction "takeWhile" p)
  (if operands.length (transformed (=> [x] (if (p x) x END)) (js-get operands 0)) (takeWhileT p)))

(fn drop [n & operands]
  (checkNumber "drop" n)
  (unless operands.length (return (dropT n)))
  (new Remainder (.shift operands) (=> [remaining skipped] (and (< skipped n) (seq remaining)))))

(fn dropWhile [p & operands]
  (checkFunction "dropWhile" p)
  (unless operands.length (return (dropWhileT p)))
  (new Remainder (.shift operands) (=> [remaining] (and (seq remaining) (p (first remaining))))))

(fn flatten [coll]
  (let readers [(reader coll)])
  (new Sequence
    (=> []
      (while (> readers.length 0)
        (let read (js-get readers (- readers.length 1)))
        (let item (read))
        (cond
          ((=== item END) (.pop readers))
          ((and (!== (typeof item) "string") (isIterable item)) (.push readers (reader item)))
          (else (return item))))
      END)))

(fn distinct [& operands]
  (unless operands.length (return (distinctT)))
  (filter (firstSighting) (js-get operands 0)))

; A test that is true the first time that it sees each value.
(fn firstSighting []
  (let seen (new Set))
  (=> [x] (and (not (.has seen x)) (.add seen x))))

(fn interpose [separator & operands]
  (if operands.length
    (mapcat (separating separator) (js-get operands 0))
    (=> [rf] ((mapcatT (separating separator)) rf))))

; A function that gives [x] on its first call, and [separator x] on later ones.
(fn separating [separator]
  (let started false)
  (=> [x]
    (let run (if started [separator x] [x]))
    (= started true)
    run))

(fn interleave [& colls]
  (chained (if colls.length (zipped colls) nil)))

(fn partition [n & operands]
  (partitioned "partition" false n operands))

(fn partitionAll [n & operands]
  (partitioned "partitionAll" true n operands))

(fn partitioned [caller keepsShort n operands]
  (let step (if (> operands.length 1) (.shift operands) n))
  (unless (and (isNumber n) (> n 0) (isNumber step) (> step 0))
    (throw (new TypeError `${caller}: the size and the step must be positive numbers`)))
  (if operands.length
    (windows n (Math.ceil step) keepsShort (js-get operands 0))
    (batching n keepsShort)))

(fn windows [n step keepsShort coll]
  (let read (reader coll))
  (let gathered [])
  (let gap 0)
  (let ended false)
  (new Sequence
    (=> []
      (while (and (not ended) (< gathered.length n))
        (let item (read))
        (cond
          ((=== item END) (= ended true))
          ((> gap 0) (-= gap 1))
          (else (.push gathered item))))
      (let part gathered)
      (= gathered (.slice part step))
      (= gap (- step part.length))
      (if (>= part.length (if keepsShort 1 n)) part END))))

(fn partitionBy [f coll]
  (checkFunction "partitionBy" f)
  (let read (reader (transformed (=> [x] {key: (f x), item: x}) coll)))
  (let run [])
  (let runKey)
  (let ended false)
  (new Sequence
    (=> []
      (while (not ended)
        (let entry (read))
        (when (=== entry END)
          (= ended true)
          (break))
        (let finished (when (and run.length (!== entry.key runKey)) (.splice run 0)))
        (= runKey entry.key)
        (.push run entry.item)
        (when finished (return finished)))
      (if run.length (.splice run 0) END))))

(fn reductions [f & operands]
  (checkFunction "reductions" f)
  (checkFoldOperands "reductions" operands)
  (let source (asSeq (.pop operands)))
  (new LazySequence
    (=> []
      (if operands.length
        (accumulators f (js-get operands 0) source)
        (when (seq source) (accumulators f (first source) (rest source)))))))

(fn accumulators [f acc source]
  (cons (unreduced acc)
        (unless (isReduced acc)
          (new LazySequence
            (=> [] (when (seq source) (accumulators f (f acc (first source)) (rest source))))))))
