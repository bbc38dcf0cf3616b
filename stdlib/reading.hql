; Reading a collection of any kind.
;
; A reader is a function that gives the next item on each call, and END when there is none. Making
; one touches nothing, and a call that throws leaves it where it was, so the call can be repeated.
; Eager functions loop over (items coll) instead.

(export [isSeq isSeqable])

(let END {})

; Registered, so that every copy of the library knows the sequences of the others.
(let SEQ (Symbol.for "hql.seq"))

(fn isSeq [x]
  (Boolean (and x (js-get x SEQ) x.first x.rest x.seq)))

(fn isSeqable [x]
  (or (== x nil) (isIterable x)))

(fn isIterable [x]
  (and (!= x nil) (or (=== (typeof (js-get x Symbol.iterator)) "function") (isSeq x))))

(fn reader [coll]
  (if (Array.isArray coll)
    (do
      (let index 0)
      (=> [] (if (< index coll.length) (js-get coll (- (+= index 1) 1)) END)))
    (if (isSeq coll)
      (?? (.?directReader coll END) (sequenceReader coll))
      (iteratorReader coll))))

(fn sequenceReader [remaining]
  (=> []
    (let cell (.?seq remaining))
    (unless cell (return END))
    (let item (.first cell))
    (= remaining (.rest cell))
    item))

(fn iteratorReader [coll]
  (let iterator)
  (=> []
    (unless iterator
      (let iterable (asIterable coll))
      (= iterator (.call (js-get iterable Symbol.iterator) iterable)))
    (let step (.next iterator))
    (if step.done END step.value)))

(fn asIterable [coll]
  (cond
    ((== coll nil) [])
    ((js-get coll Symbol.iterator) coll)
    ((=== (typeof coll) "object") (Object.entries coll))
    (else (throw (new TypeError `expected a collection, got ${(typeof coll)}`)))))

; An iterable for one pass over coll. It has no return method, so leaving early closes no generator.
(fn items [coll]
  (when (Array.isArray coll) (return coll))
  (let read (reader coll))
  {next: (=> []
           (let item (read))
           (let done (=== item END))
           {done: done, value: (if done undefined item)}),
   [Symbol.iterator]: (fn [] this)})

; The items of coll in arrays, for the loops that -O makes to walk by index: an array is one run,
; and in anything else each item is a run of its own.
(fn runsOf [coll]
  (when (Array.isArray coll) (return [coll]))
  (let read (reader coll))
  {next: (=> []
           (let item (read))
           {done: (=== item END), value: [item]}),
   [Symbol.iterator]: (fn [] this)})

; An array of the first n items. It reads no further.
(fn prefix [coll n]
  (let read (reader coll))
  (let found [])
  (while (< found.length n)
    (let item (read))
    (when (=== item END) (break))
    (.push found item))
  found)

; The item at a valid index, or END.
(fn itemAt [coll index]
  (let size (knownCount coll))
  (when (!= size nil)
    (return (cond
              ((>= index size) END)
              ((Array.isArray coll) (js-get coll index))
              (else (.get coll index)))))
  (let read (reader coll))
  (let item (read))
  (while (and (> index 0) (!== item END))
    (= item (read))
    (-= index 1))
  item)

; The number of items of an array or an integer range; otherwise nil.
(fn knownCount [coll]
  (if (Array.isArray coll) coll.length (when (isSeq coll) (.?knownCount coll))))

(fn checkFunction [caller f]
  (when (!== (typeof f) "function")
    (throw (new TypeError `${caller}: the callback must be a function, got ${(typeof f)}`))))

(fn checkFunctions [caller fs]
  (for-of [f fs] (checkFunction caller f)))

(fn checkNumber [caller n]
  (when (!== (typeof n) "number")
    (throw (new TypeError `${caller}: expected a number, got ${(typeof n)}`))))
