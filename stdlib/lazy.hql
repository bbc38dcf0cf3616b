; Functions that give a lazy sequence. Most wrap a reader, which changes its state only after
; everything that can throw has returned: that is what lets a failed read be tried again.

(export [iterate repeating as repeat repeatedly cycle map mapIndexed keep keepIndexed mapcat filter remove
         take drop takeWhile dropWhile flatten distinct interpose interleave
         partition partitionAll partitionBy reductions])

(let SKIP {})

; A reader of (f item) for each item that read gives. f may give SKIP to leave an item out, or END to stop.
(fn transformed [f read]
  (let held END)
  (=> []
    (while true
      (when (and (=== held END) (=== (= held (read)) END)) (return END))
      (let result (f held))
      (= held END)
      (when (!== result SKIP) (return result)))))

; A reader of the items for which the truth of (p item) is not unwanted.
(fn filtered [p unwanted read]
  (let held END)
  (=> []
    (while true
      (let item (if (=== held END) (= held (read)) held))
      (let skips (and (!== item END) (=== (not (p item)) (not unwanted))))
      (= held END)
      (unless skips (return item)))))

; A reader of arrays that hold one item from each of readers.
(fn zipped [readers]
  (let row [])
  (=> []
    (while (< row.length readers.length)
      (let read (js-get readers row.length))
      (let item (read))
      (when (=== item END) (return END))
      (.push row item))
    (let full row)
    (= row [])
    full))

(fn iterate "`x`, `(f x)`, `(f (f x))` and so on." [f x]
  (checkFunction "iterate" f)
  (let started false)
  (streamOf
    (=> []
      (when started (= x (f x)))
      (= started true)
      x)))

(fn repeating "`x` for ever. With more operands, `repeat` is the loop." [x]
  (streamOf (=> [] x)))

(fn repeatedly "The result of `(f)`, called anew for each item, for ever." [f]
  (checkFunction "repeatedly" f)
  (streamOf f))

(fn cycle "The items over and over." [coll]
  (let source (asSeq coll))
  (let read (reader source))
  (streamOf
    (=> []
      (let item (read))
      (when (!== item END) (return item))
      (= read (reader source))
      (read))))

(variadic fn map
  "(_ f coll...)
   `f` of one item from each input, until the shortest ends."
  [f & colls]
  (checkFunction "map" f)
  (if colls.length (streamOf (mapped f colls)) (mapping f)))

; What the compiler makes of a call of map with one input, so that a program need not carry the rest.
(fn mapOne [f coll]
  (checkFunction "map" f)
  (streamOf (transformed f (reader coll))))

(fn mapped [f colls]
  (if (=== colls.length 1)
    (transformed f (reader (js-get colls 0)))
    (transformed (spreading f) (zipped (.map colls reader)))))

(fn spreading [f]
  (=> [row] (applyTo f row)))

(fn mapIndexed "`(f i x)` for each item, counting from 0." [f coll]
  (checkFunction "mapIndexed" f)
  (streamOf (transformed (withIndex f) (reader coll))))

(fn keep
  "(_ f coll?)
   The results of `(f x)` that are not nil."
  [f & operands]
  (checkFunction "keep" f)
  (if operands.length (streamOf (transformed (skippingNil f) (reader operands.0))) (keepT f)))

(fn keepIndexed "The results of `(f i x)` that are not nil." [f coll]
  (checkFunction "keepIndexed" f)
  (streamOf (transformed (skippingNil (withIndex f)) (reader coll))))

(fn withIndex [f]
  (let index 0)
  (=> [x]
    (let result (f index x))
    (+= index 1)
    result))

(fn skippingNil [f]
  (=> [x] (?? (f x) SKIP)))

(variadic fn mapcat
  "(_ f coll...)
   The items of each result of `map`."
  [f & colls]
  (checkFunction "mapcat" f)
  (if colls.length (streamOf (chained (mapped f colls))) (mapcatT f)))

; A reader of the items of each collection that readOuter gives. An array needs no reader of its own.
(fn chained [readOuter]
  (let array nil)
  (let index 0)
  (let readInner nil)
  (=> []
    (while true
      (when (and array (< index array.length)) (return (js-get array (- (+= index 1) 1))))
      (let item (if readInner (readInner) END))
      (when (!== item END) (return item))
      (let coll (readOuter))
      (when (=== coll END) (return END))
      (= array (when (Array.isArray coll) coll))
      (= index 0)
      (= readInner (unless array (reader coll))))))

(fn filter
  "(_ p coll?)
   The items that pass `p`."
  [p & operands]
  (checkFunction "filter" p)
  (if operands.length (streamOf (filtered p false (reader operands.0))) (filterT p)))

(fn remove
  "(_ p coll?)
   The items that fail `p`."
  [p & operands]
  (checkFunction "remove" p)
  (if operands.length (streamOf (filtered p true (reader operands.0))) (removeT p)))

(fn take
  "(_ n coll?)
   The first `n` items. A negative `n` counts as 0, and a fraction rounds up."
  [n & operands]
  (checkNumber "take" n)
  (if operands.length (streamOf (limited n (reader operands.0))) (takeT n)))

(fn limited [n read]
  (=> []
    (let item (if (> n 0) (read) END))
    (-= n 1)
    item))

(fn takeWhile
  "(_ p coll?)
   The items before the first that fails `p`."
  [p & operands]
  (checkFunction "takeWhile" p)
  (if operands.length (streamOf (transformed (endingUnless p) (reader operands.0))) (takeWhileT p)))

(fn endingUnless [p]
  (=> [x] (if (p x) x END)))

(fn drop
  "(_ n coll?)
   The items that `take` leaves."
  [n & operands]
  (checkNumber "drop" n)
  (unless operands.length (return (dropT n)))
  (new Remainder (.shift operands) (=> [remaining skipped] (and (< skipped n) (seq remaining)))))

(fn dropWhile
  "(_ p coll?)
   The items from the first that fails `p`."
  [p & operands]
  (checkFunction "dropWhile" p)
  (unless operands.length (return (dropWhileT p)))
  (new Remainder (.shift operands) (=> [remaining] (and (seq remaining) (p (first remaining))))))

(fn flatten "The leaves at any depth. It opens every iterable but strings." [coll]
  (streamOf (leaves [(reader coll)])))

(fn leaves [readers]
  (=> []
    (while (> readers.length 0)
      (let read (js-get readers (- readers.length 1)))
      (let item (read))
      (cond
        ((=== item END) (.pop readers))
        ((and (!== (typeof item) "string") (isIterable item)) (.push readers (reader item)))
        (else (return item))))
    END))

(fn distinct
  "(_ coll?)
   The first occurrence of each item, compared as Set members."
  [& operands]
  (if operands.length (streamOf (filtered (firstSighting) false (reader operands.0))) (distinctT)))

; A test that is true the first time that it sees each value.
(fn firstSighting []
  (let seen (new Set))
  (=> [x] (and (not (.has seen x)) (.add seen x))))

(fn interpose
  "(_ separator coll?)
   The items with `separator` between them."
  [separator & operands]
  (if operands.length
    (mapcat (separating separator) (.shift operands))
    (=> [rf] ((mapcatT (separating separator)) rf))))

; A function that gives [x] on its first call, and [separator x] on later ones.
(fn separating [separator]
  (let started false)
  (=> [x]
    (let run (if started [separator x] [x]))
    (= started true)
    run))

(variadic fn interleave
  "(_ coll...)
   One item from each input in turn, in whole rounds."
  [& colls]
  (streamOf (chained (if colls.length (zipped (.map colls reader)) (reader colls)))))

(fn partition
  "(_ n step? coll)
   (_ n)
   Arrays of `n` items that start every `step` (`n`) items. Short ones are dropped."
  [n & operands]
  (partitioned "partition" false n operands))

(fn partitionAll
  "(_ n step? coll)
   (_ n)
   Arrays of at most `n` items that start every `step` (`n`) items."
  [n & operands]
  (partitioned "partitionAll" true n operands))

(fn partitioned [caller keepsShort n operands]
  (let step (if (> operands.length 1) (.shift operands) n))
  (unless (and (isNumber n) (> n 0) (isNumber step) (> step 0))
    (throw (new TypeError `${caller}: the size and the step must be positive numbers`)))
  (if operands.length
    (streamOf (windows n (Math.ceil step) keepsShort (reader operands.0)))
    (batching n keepsShort)))

(fn windows [n step keepsShort read]
  (let gathered [])
  (let gap 0)
  (let ended false)
  (=> []
    (while (and (not ended) (< gathered.length n))
      (let item (read))
      (cond
        ((=== item END) (= ended true))
        ((> gap 0) (-= gap 1))
        (else (.push gathered item))))
    (let part gathered)
    (= gathered (if (< step part.length) (.slice part step) []))
    (= gap (- step part.length))
    (if (>= part.length (if keepsShort 1 n)) part END)))

(fn partitionBy "Arrays of neighbours with the same `(f x)`." [f coll]
  (checkFunction "partitionBy" f)
  (streamOf (runsBy f (reader coll))))

(fn runsBy [f read]
  (let run [])
  (let runKey)
  (let ended false)
  (let readFinished
    (transformed (=> [item]
                   (let key (f item))
                   (let finished (if (and run.length (!== key runKey)) run SKIP))
                   (= runKey key)
                   (if (=== finished SKIP) (.push run item) (= run [item]))
                   finished)
                 read))
  (=> []
    (let finished (if ended END (readFinished)))
    (when (!== finished END) (return finished))
    (= ended true)
    (if run.length (.splice run 0) END)))

(fn reductions
  "(_ f init? coll)
   Each accumulator of the `reduce`, the initial one first."
  [f & operands]
  (checkFunction "reductions" f)
  (checkFoldOperands "reductions" operands)
  (let read (reader (.pop operands)))
  (streamOf (accumulators f (if operands.length operands.0 END) read)))

; Without an initial value, acc is END.
(fn accumulators [f acc read]
  (let started false)
  (let advance (transformed (=> [item] (= acc (f acc item))) read))
  (=> []
    (when started (return (if (isReduced acc) END (unreduced (advance)))))
    (when (=== acc END) (= acc (read)))
    (= started true)
    (unreduced acc)))
