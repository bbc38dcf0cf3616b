; Transducers. A transformer is an object with the three methods of the transducer protocol, and a
; transducer is a function from one transformer, here always called rf, to another.

(export [TRANSDUCER_INIT TRANSDUCER_STEP TRANSDUCER_RESULT transduce toTransformer completing
         mapT filterT removeT keepT mapcatT takeT dropT takeWhileT dropWhileT distinctT partitionAllT
         cat dedupe])

(let TRANSDUCER_INIT "The key of a transformer's init method." "@@transducer/init")

(let TRANSDUCER_STEP "The key of a transformer's step method." "@@transducer/step")

(let TRANSDUCER_RESULT "The key of a transformer's result method." "@@transducer/result")

(fn transformer [init step result]
  {"@@transducer/init": init, "@@transducer/step": step, "@@transducer/result": result})

(fn runInit [rf] (js-call rf "@@transducer/init"))

(fn runStep [rf acc x] (js-call rf "@@transducer/step" acc x))

(fn runResult [rf acc] (js-call rf "@@transducer/result" acc))

; rf with another step. The protocol can stop only after an item, so a transformer that wants none
; at all says so in hqlFull.
(fn withStep [rf step]
  {"@@transducer/init": (=> [] (runInit rf))
   "@@transducer/step": step
   "@@transducer/result": (=> [acc] (runResult rf acc))
   hqlFull: rf.hqlFull})

(fn transduce
  "(_ xf f init? coll)
   Reduces with `(xf (toTransformer f))`, then calls the result method. `init` defaults to the init
   method's value."
  [xf f & operands]
  (checkFunction "transduce" xf)
  (let rf (xf (asTransformer "transduce" f)))
  (checkFoldOperands "transduce" operands)
  (let coll (.pop operands))
  (let init (if operands.length (js-get operands 0) (runInit rf)))
  (runResult rf (reduce (=> [acc x] (runStep rf acc x)) init (if rf.hqlFull nil coll))))

(fn asTransformer [caller f]
  (when (and (!= f nil) (js-get f TRANSDUCER_STEP)) (return f))
  (checkFunction caller f)
  (transformer (=> [] (f)) (=> [acc x] (f acc x)) identity))

(fn toTransformer
  "A transformer whose init is `(f)`, step `f` and result `identity`. A transformer is unchanged."
  [f]
  (asTransformer "toTransformer" f))

(fn completing
  "(_ f done?)
   As `toTransformer`, with `done` as the result method."
  [f done = nil]
  (let rf (asTransformer "completing" f))
  (??= done identity)
  (checkFunction "completing" done)
  (transformer (=> [] (runInit rf)) (=> [acc x] (runStep rf acc x)) (=> [acc] (done acc))))

(fn mapT "The transducer of `map`." [f]
  (checkFunction "mapT" f)
  (mapping f))

(fn mapping [f]
  (=> [rf] (withStep rf (=> [acc x] (runStep rf acc (f x))))))

; rf, given only the items that pass.
(fn passing [p rf]
  (withStep rf (=> [acc x] (if (p x) (runStep rf acc x) acc))))

(fn filterT "The transducer of `filter`." [p]
  (checkFunction "filterT" p)
  (=> [rf] (passing p rf)))

(fn removeT "The transducer of `remove`." [p]
  (checkFunction "removeT" p)
  (=> [rf] (passing (=> [x] (not (p x))) rf)))

(fn keepT "The transducer of `keep`." [f]
  (checkFunction "keepT" f)
  (=> [rf] ((mapping f) (passing isSome rf))))

(fn mapcatT "The transducer of `mapcat`." [f]
  (checkFunction "mapcatT" f)
  (=> [rf] ((mapping f) (cat rf))))

(fn cat "A transducer itself: the items of each input." [rf]
  (withStep rf
    (=> [acc coll]
      (for-of [x (items coll)]
        (= acc (runStep rf acc x))
        (when (isReduced acc) (break)))
      acc)))

(fn checkAtLeast [caller least n]
  (unless (and (=== (typeof n) "number") (>= n least))
    (throw (new TypeError `${caller}: expected a number of at least ${least}`))))

(fn takeT "The transducer of `take`. `n` must be at least 0." [n]
  (checkAtLeast "takeT" 0 n)
  (=> [rf]
    (let wanted n)
    (let taking
      (withStep rf
        (=> [acc x]
          (when (> wanted 0) (= acc (runStep rf acc x)))
          (if (> (-= wanted 1) 0) acc (ensureReduced acc)))))
    (||= taking.hqlFull (=== n 0))
    taking))

(fn dropT "The transducer of `drop`. `n` must be at least 0." [n]
  (checkAtLeast "dropT" 0 n)
  (=> [rf]
    (let seen 0)
    (passing (=> [] (> (+= seen 1) (Math.ceil n))) rf)))

(fn takeWhileT "The transducer of `takeWhile`." [p]
  (checkFunction "takeWhileT" p)
  (=> [rf] (withStep rf (=> [acc x] (if (p x) (runStep rf acc x) (reduced acc))))))

(fn dropWhileT "The transducer of `dropWhile`." [p]
  (checkFunction "dropWhileT" p)
  (=> [rf]
    (let isOpen false)
    (passing (=> [x] (||= isOpen (not (p x)))) rf)))

(fn distinctT "The transducer of `distinct`." []
  (=> [rf] (passing (firstSighting) rf)))

(fn dedupe
  "(_ rf)
   (_ coll?)
   The items that differ from the one before. It is a transducer itself, and `(dedupe)` gives that."
  [& operands]
  (let operand (js-get operands 0))
  (cond
    ((=== operands.length 0) dedupe)
    ((or (isFunction operand) (js-get (?? operand {}) TRANSDUCER_STEP)) (passing (firstOfRun) operand))
    (else (filter (firstOfRun) operand))))

; A test that is true for each value that differs from the one before.
(fn firstOfRun []
  (let previous END)
  (=> [x]
    (let differs (!== x previous))
    (= previous x)
    differs))

(fn partitionAllT "The transducer of `partitionAll`. `n` must be at least 1." [n]
  (checkAtLeast "partitionAllT" 1 n)
  (batching n true))

(fn batching [n keepsShort]
  (=> [rf]
    (let batch [])
    {...(withStep rf (=> [acc x] (if (< (.push batch x) n) acc (runStep rf acc (.splice batch 0)))))
     "@@transducer/result": (=> [acc]
                              (when (and keepsShort batch.length)
                                (= acc (unreduced (runStep rf acc (.splice batch 0)))))
                              (runResult rf acc))}))
