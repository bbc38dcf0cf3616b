; Collection functions whose callback may give a promise. None is itself async, so that a callback
; that is no function throws at the call, as everywhere else.

(export [asyncMap asyncFilter asyncFlatMap asyncReduce concurrentMap])

(fn asyncMap "A promise of an array of each `(f x)`. Each call is awaited before the next." [f coll]
  (checkFunction "asyncMap" f)
  (collectInTurn f coll (=> [all result] (.push all result))))

(fn asyncFilter "A promise of an array of the items that pass. Each call is awaited before the next." [f coll]
  (checkFunction "asyncFilter" f)
  (collectInTurn f coll (=> [all result item] (when result (.push all item)))))

(fn asyncFlatMap "As `asyncMap`, with results that are arrays spliced in." [f coll]
  (checkFunction "asyncFlatMap" f)
  (.then (asyncMap f coll) (=> [all] (.flat all))))

(async fn collectInTurn [f coll collect]
  (let all [])
  (for-of [item (items coll)]
    (collect all (await (f item)) item))
  all)

(fn asyncReduce "A promise of the fold, which awaits each step." [f init coll]
  (checkFunction "asyncReduce" f)
  (foldInTurn f init coll))

(async fn foldInTurn [f acc coll]
  (for-of [item (items coll)]
    (= acc (await (f acc item)))
    (when (isReduced acc) (return (unreduced acc))))
  acc)

(fn concurrentMap "A promise of an array of each `(f x)`, in input order. All calls start at once." [f coll]
  (checkFunction "concurrentMap" f)
  (collectAtOnce f coll))

; Each call is wrapped, so one that throws neither stops the others nor leaves their failures unhandled.
(async fn collectAtOnce [f coll]
  (Promise.all (.map (vec coll) (async fn [item] (f item)))))
