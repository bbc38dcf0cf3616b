; Reading a collection of any kind.
;
; A reader is a function that gives the next item on each call, and END when there is none. Making
; one touches nothing, and a call that throws leaves it where it was, so the call can be repeated.
; It holds only its place, never the head of a sequence. A function that makes a closure is given a
; reader rather than a collection, as the built-in engine keeps all arguments alive for a closure.

(export [isSeq isSeqable])

(let END {})

; Registered, so that every copy of the library knows the sequences of the others.
(let SEQ (Symbol.for "hql.seq"))

(fn isSeq "Whether `x` is a sequence." [x]
  (if (and x (js-get x SEQ) x.first x.rest x.seq) true false))

(fn isSeqable "Whether `x` is nil, or anything iterable." [x]
  (or (== x nil) (isIterable x)))

(fn isIterable [x]
  (and (!= x nil) (or (=== (typeof (js-get x Symbol.iterator)) "function") (isSeq x))))

(fn reader [coll]
  (cond
    ((Array.isArray coll) (arrayReader coll 0))
    ((isSeq coll) (?? (.?directReader coll END) (sequenceReader coll nil)))
    (else (?? (.?hqlReader coll END) (iteratorReader coll nil)))))

(fn arrayReader [array index]
  (=> [] (if (< index array.length) (js-get array (- (+= index 1) 1)) END)))

; Goes from cell to cell, until it comes to one that has a quicker way.
(fn sequenceReader [remaining direct]
  (=> []
    (unless direct
      (let cell (.?seq remaining))
      (unless cell (return END))
      (= direct (.?directReader cell END))
      (unless direct
        (let item (.first cell))
        (= remaining (.rest cell))
        (return item))
      (= remaining nil))
    (direct)))

(fn iteratorReader [coll iterator]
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

; An iterable for one pass over coll.
(fn items [coll]
  (if (Array.isArray coll) coll (onePass (reader coll))))

; It has no return method, so leaving early closes no generator.
(fn onePass [read]
  {hqlReader: (=> [end] (when (=== end END) read))
   next: (=> []
           (let item (read))
           (let done (=== item END))
           {done: done, value: (if done undefined item)})
   [Symbol.iterator]: (fn [] this)})

; for-of over any collection. An array is walked by index, and anything else comes through an array
; of one item. The loops that -O makes have the same shape.
(define-syntax %each
  (syntax-rules ()
    ((_ [item coll] body ...)
     (let (run coll, read (unless (Array.isArray run) (reader run)), index -1)
       (when read (= run []))
       (while (or (< (+= index 1) run.length) (and read (!== (js-set run (= index 0) (read)) END)))
         (let item (js-get run index))
         body ...)))))

; The collection that (make) gives, for a function that reads it once. Engines keep the operands of
; a call alive until it returns, and with the head of a sequence all that is read of it. So the
; compiler has such an operand made in a frame of its own, which is gone before the reading starts.
(fn withoutHead [make]
  (let coll (make))
  (if (and (isSeq coll) (== (knownCount coll) nil)) (onePass (reader coll)) coll))

; A collection that has just been made, for its only reader, which needs no item remembered.
(fn uncached [coll]
  (let read (.?ownReader coll END))
  (if read (onePass read) coll))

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
