; The sequence types, and delays.
;
; State lives in private fields, which Object.freeze does not touch. Sequences are used only through
; their methods, so one from another copy of the library, or written in JavaScript, does as well.

(export [seq first rest next cons lazySeq concat range range as rangeGenerator range as __hql_range
         force realized isDelay])

; What all kinds of sequence have, given their seq, first and rest.
(class Sequence
  (fn get [index] (js-get (prefix this (+ index 1)) index))
  (fn slice [from to = Infinity]
    (.slice (prefix this (if (or (< from 0) (< to 0)) Infinity to)) from to))
  (fn toArray [] [...this])
  (fn toJSON [] [...this])
  (fn toString [] (itemText this 0))
  (fn [(Symbol.for "nodejs.util.inspect.custom")] [] (itemText this 0))
  (fn [Symbol.iterator] [] (items this))
  (getter [Symbol.toStringTag] [] "Sequence")
  (getter [(Symbol.for "hql.seq")] [] true))

; The items of a reader, from some place on. They are read one at a time, and remembered in a list of
; short arrays, which costs the collector far less than a cell for each. Only the last chunk has the
; reader, until that ends.
(class Stream extends Sequence
  (#chunk)
  (#index)
  (constructor [chunk index]
    (super)
    (= this.#chunk chunk)
    (= this.#index index))
  (fn seq [] (if (or (< this.#index this.#chunk.items.length) (!== (grow this.#chunk) END)) this nil))
  (fn first [] (.seq this) (js-get this.#chunk.items this.#index))
  (fn rest []
    (cond
      ((not (.seq this)) this)
      ((< (+ this.#index 1) CHUNK_SIZE) (new Stream this.#chunk (+ this.#index 1)))
      (else (new Stream this.#chunk.next 0))))
  (fn isRealized [] (or (< this.#index this.#chunk.items.length) (not this.#chunk.read)))
  (fn directReader [end] (chunkReader this.#chunk this.#index end))
  (fn ownReader [end] (and (=== end END) this.#chunk.read)))

(let CHUNK_SIZE 32)

(fn newChunk [read]
  {items: [], read: read, next: nil})

(fn streamOf [read]
  (new Stream (newChunk read) 0))

; Reads one more item into chunk, and gives it.
(fn grow [chunk]
  (let read chunk.read)
  (let item (if read (read) END))
  (cond
    ((=== item END) (= chunk.read nil))
    ((=== (.push chunk.items item) CHUNK_SIZE)
     (= chunk.next (newChunk read))
     (= chunk.read nil)))
  item)

; end is the END of the copy of the library that asks.
(fn chunkReader [chunk index end]
  (=> []
    (when (=== index CHUNK_SIZE)
      (= chunk chunk.next)
      (= index 0))
    (let item (if (< index chunk.items.length) (js-get chunk.items index) (grow chunk)))
    (when (=== item END) (return end))
    (+= index 1)
    item))

(class Cons extends Sequence
  (#first)
  (#rest)
  (constructor [item more]
    (super)
    (= this.#first item)
    (= this.#rest more))
  (fn seq [] this)
  (fn first [] this.#first)
  (fn rest [] this.#rest)
  (fn isRealized [] true))

; Stands for the sequence that its body gives. That may be another of its kind, so it is
; unwrapped in a loop rather than by recursion.
(class LazySequence extends Sequence
  (#body)
  (#target)
  (constructor [body]
    (super)
    (= this.#body body))
  (fn unwrapLazy []
    (let body this.#body)
    (when body
      (= this.#target (asSeq (body)))
      (= this.#body nil))
    this.#target)
  (fn seq []
    (.unwrapLazy this)
    (while this.#target.unwrapLazy
      (= this.#target (.unwrapLazy this.#target)))
    (.seq this.#target))
  (fn first [] (.?first (.seq this)))
  (fn rest [] (?? (.?rest (.seq this)) this))
  (fn isRealized [] (not this.#body)))

; One sequence and then another. Reading turns ((a b) c) into (a (b c)), so however concatenations
; nest, an item passes through only one of them.
(class Concatenation extends LazySequence
  (#left)
  (#right)
  (#isRead false)
  (constructor [left right]
    (super (=> [] (Concatenation.#advance left right)))
    (= this.#left left)
    (= this.#right right))
  (fn isRealized [] (or this.#isRead (super.isRealized)))
  (fn #isPending [] (not (super.isRealized)))
  (fn directReader [end] (Concatenation.#partsReader [this] end))
  ; The parts remember their own items, so a reader needs no cells. The last of parts is the next.
  (static fn #partsReader [parts end]
    (let read nil)
    (=> []
      (while (or read parts.length)
        (??= read (reader (Concatenation.#takePart parts)))
        (let item (read))
        (when (!== item END) (return item))
        (= read nil))
      end))
  (static fn #takePart [parts]
    (while true
      (let part (js-get parts (- parts.length 1)))
      (cond
        ((not part.unwrapLazy) (return (.pop parts)))
        ((and (instanceof part Concatenation) (part.#isPending))
         (= part.#isRead true)
         (.splice parts -1 1 part.#right part.#left))
        (else (js-set parts (- parts.length 1) (.unwrapLazy part))))))
  (static fn #advance [left right]
    (while left.unwrapLazy
      (if (and (instanceof left Concatenation) (left.#isPending))
        (do
          (= right (new Concatenation left.#right right))
          (= left left.#left))
        (= left (.unwrapLazy left))))
    (let cell (.seq left))
    (if cell
      (cons (.first cell) (new Concatenation (asSeq (.rest cell)) right))
      right)))

; What is left of coll once (skips remaining skippedSoFar) is false. Nested ones are worked out
; from the innermost, so that none has to wait on the stack for another.
(class Remainder extends LazySequence
  (#remaining)
  (#skipped 0)
  (constructor [coll skips]
    (super (=> [] (this.#skipWhile skips)))
    (= this.#remaining (asSeq coll))
    (= coll nil))
  (fn #settleInner []
    (let waiting [])
    (let inner this.#remaining)
    (while (and (instanceof inner Remainder) (not (.isRealized inner)))
      (.push waiting inner)
      (= inner inner.#remaining))
    (while (> waiting.length 0)
      (.unwrapLazy (.pop waiting))))
  (fn #skipWhile [skips]
    (this.#settleInner)
    (while (skips this.#remaining this.#skipped)
      (= this.#remaining (rest this.#remaining))
      (+= this.#skipped 1))
    this.#remaining))

; Remembers no items, so a long range takes no memory.
(class RangeSequence extends Sequence
  (#start)
  (#end)
  (#step)
  (#isRead false)
  (constructor [start end step]
    (super)
    (= this.#start start)
    (= this.#end end)
    (= this.#step step))
  (fn seq []
    (= this.#isRead true)
    (when (if (> this.#step 0) (< this.#start this.#end) (> this.#start this.#end)) this))
  (fn first [] (if (.seq this) this.#start undefined))
  (fn rest []
    (if (.seq this) (new RangeSequence (+ this.#start this.#step) this.#end this.#step) this))
  (fn isRealized [] this.#isRead)
  (fn directReader [end]
    (let (upcoming this.#start, limit this.#end, step this.#step)
      (=> []
        (let n upcoming)
        (+= upcoming step)
        (= this.#isRead true)
        (if (if (> step 0) (< n limit) (> n limit)) n end))))
  ; Fractions gather rounding errors as they are added up, so only integers can be counted by division.
  (fn knownCount []
    (when (and (Number.isSafeInteger this.#start) (Number.isSafeInteger this.#step))
      (if (.seq this) (Math.ceil (/ (- this.#end this.#start) this.#step)) 0)))
  (fn get [index]
    (if (and (Number.isInteger index) (>= index 0) (< index (.knownCount this)))
      (+ this.#start (* index this.#step))
      (super.get index))))

(class Delay
  (#body)
  (#value)
  (constructor [body] (= this.#body body))
  (fn deref []
    (let body this.#body)
    (when body
      (= this.#value (body))
      (= this.#body nil))
    this.#value)
  (fn isRealized [] (not this.#body))
  (fn toString [] (+ "#<Delay: " (if this.#body "pending" (String this.#value)) ">"))
  (fn [(Symbol.for "nodejs.util.inspect.custom")] [] (.toString this))
  (getter [Symbol.toStringTag] [] "Delay")
  (getter [(Symbol.for "hql.delay")] [] true))

; The text of x, which lies depth levels inside the sequence being printed.
(fn itemText [x depth]
  (let inner (=> [item] (itemText item (+ depth 1))))
  (let enclose (=> [open parts show close separator = " "]
                 (if (> depth 4) "..." (+ open (.join (Array.from (parts) show) separator) close))))
  (cond
    ((=== (typeof x) "string") (JSON.stringify x))
    ((isSeq x) (enclose "(" (=> [] (prefix x 21)) (=> [item i] (if (< i 20) (inner item) "...")) ")"))
    ((%phase (Array.isArray x) (and (Array.isArray x) (not (isListForm x)))) (enclose "[" (=> [] x) inner "]"))
    ((instanceof x Set) (enclose "#[" (=> [] x) inner "]"))
    ((isPlainObject x) (enclose "{" (=> [] (Object.keys x)) (=> [k] (+ k ": " (inner (js-get x k)))) "}" ", "))
    (else (String x))))

(fn isPlainObject [x]
  (and x (=== (?? (Object.getPrototypeOf x) Object.prototype) Object.prototype)))

; The rest of a list form. It goes back to the compiler whole, so a macro that recurses over its
; arguments does not walk them all at every step.
(class FormSequence extends Sequence
  (constructor [listForm]
    (super)
    (= this.listForm listForm))
  (fn seq [] (if (> this.listForm.length 0) this nil))
  (fn first [] this.listForm.0)
  (fn rest [] (new FormSequence (js/$compiler.rest this.listForm)))
  (fn isRealized [] true)
  (fn knownCount [] this.listForm.length))

; coll as a sequence, without reading it.
(fn asSeq [coll]
  (if (or (instanceof coll Sequence) (isSeq coll)) coll (streamOf (if (== coll nil) nil (reader coll)))))

(fn seq "`nil` if `coll` is empty, otherwise a sequence of its items." [coll]
  (or (.seq (asSeq coll)) nil))

(fn first "The first item, or `undefined`." [coll]
  (when (Array.isArray coll) (return (js-get coll 0)))
  (let item (readOne coll))
  (if (=== item END) undefined item))

(fn readOne [coll]
  (unless (isSeq coll) (return ((reader coll))))
  (let cell (.seq coll))
  (if cell (.first cell) END))

(fn rest "A sequence of the items after the first; `()` if there are none." [coll]
  (when (instanceof coll Stream) (return (.rest coll)))
  (%phase (asSeq (.?rest (seq coll)))
          (if (isListForm coll) (.rest (new FormSequence coll)) (asSeq (.?rest (seq coll))))))

(fn next "A sequence of the items after the first, or `nil` if there are none." [coll]
  (when (instanceof coll Stream) (return (.seq (.rest coll))))
  (let more (%phase (.?rest (seq coll)) (rest coll)))
  (if more (seq more) nil))

(fn cons "A sequence of `x` and then `coll`, which it does not read." [x coll]
  (new Cons x (asSeq coll)))

(fn lazySeq
  "A sequence of the items of `(f)`, which is called at the first read. `f` may be a generator
   function."
  [f]
  (checkFunction "lazySeq" f)
  (new LazySequence f))

(variadic fn concat
  "(_ coll...)
   The items of each input in turn, lazily."
  [& colls]
  (let final (.pop colls))
  (let joined (new LazySequence (=> [] final)))
  (while (> colls.length 0)
    (= joined (new Concatenation (asSeq (.pop colls)) joined)))
  joined)

(fn range
  "(_)
   (_ end)
   (_ start end step?)
   The numbers from `start` (0) by `step` (1) up or down to `end`, which is excluded and may be
   infinite. `start` and `step` must be finite, and `step` not 0."
  [& bounds]
  (let start (if (> bounds.length 1) (js-get bounds 0) 0))
  (let end (if (> bounds.length 0) (js-get bounds (if (> bounds.length 1) 1 0)) Infinity))
  (let step (if (> bounds.length 2) (js-get bounds 2) 1))
  (checkRange start end step)
  (new RangeSequence start end step))

(fn checkRange [start end step]
  (unless (and (Number.isFinite start) (=== (typeof end) "number") (Number.isFinite step) (!== step 0))
    (throw (new TypeError "range: expected numbers, with a finite start and a finite step other than 0"))))

(fn makeDelay [body]
  (new Delay body))

(fn isDelay "Whether `x` is a delay." [x]
  (and (!= x nil) (=== (js-get x (Symbol.for "hql.delay")) true)))

(fn force "The value of a delay, as `(.deref x)` gives it; anything else unchanged." [x]
  (if (isDelay x) (.deref x) x))

(fn realized "`false` for an unforced delay or an unread lazy sequence, otherwise `true`." [x]
  (if (or (isSeq x) (isDelay x)) (?? (.?isRealized x) true) true))
