; What compiled code calls on when a core form cannot be settled until the program runs.

; (h x), where h may be a collection.
(fn callOrLookUp [h x]
  (cond
    ((=== (typeof h) "function") (h x))
    ((instanceof h Map) (.get h x))
    ((instanceof h Set) (js-get [...h] x))
    ((or (=== (typeof h) "string") (and (=== (typeof h) "object") (!== h nil))) (js-get h x))
    (else (throw (new TypeError `${(String h)} is not a function or a collection`)))))

; A step .key with no arguments. nextKey is the step after it, if there is one.
(fn readOrCall [receiver key nextKey = undefined]
  (let member (js-get receiver key))
  (if (=== (typeof member) "function") (callIfFunction receiver member nextKey) member))

(fn callIfFunction [receiver member nextKey = undefined]
  (if (or (!== (typeof member) "function")
          (=== nextKey "call") (=== nextKey "apply") (=== nextKey "bind")
          (and (!== nextKey undefined) (in nextKey member) (not (in nextKey Function.prototype))))
    member
    (Reflect.apply member receiver [])))

; What (for [t x] ...) walks.
(fn loopItems [x]
  (cond
    ((=== (typeof x) "number") (countUp x))
    ((and (!= x nil) (=== (typeof (js-get x Symbol.iterator)) "function")) x)
    (else [])))

; The same in strict mode, where for-of throws on what is not iterable.
(fn strictLoopItems [x]
  (if (=== (typeof x) "number") (countUp x) (?? x [])))

; Engines inline an iterator like this one, which they do not do for a generator.
(fn countUp [end]
  (let i -1)
  {[Symbol.iterator]: (fn [] this)
   next: (=> [] {value: (+= i 1), done: (not (< i end))})})
