; What compiled patterns call. First, to compare values: for (== e), (splice e) and repeated names.

(fn isPlainRecord [x]
  (and (=== (typeof x) "object")
       (!== x null)
       (let (prototype (js/Object.getPrototypeOf x))
         (or (=== prototype js/Object.prototype) (=== prototype null)))))

; Whether a and b are both arrays, or both plain objects, with the same keys. If so, the values
; under each key go on pending as a pair.
(fn pairContents [a b pending]
  (if (js/Array.isArray a)
    (do
      (if (not (and (js/Array.isArray b) (=== a.length b.length))) (return false))
      (for [i 0 a.length] (.push pending (js-get a i) (js-get b i))))
    (do
      (if (not (and (isPlainRecord a) (isPlainRecord b))) (return false))
      (let names (js/Object.keys a))
      (if (!== names.length (.-length (js/Object.keys b))) (return false))
      (for-of [key names]
        (if (not (js/Object.prototype.propertyIsEnumerable.call b key)) (return false))
        (.push pending (js-get a key) (js-get b key)))))
  true)

; Records the pair in met, and says whether it was there already.
(fn metBefore [met a b]
  (if (not (.has met a)) (.set met a (new js/Set)))
  (let partners (.get met a))
  (or (.has partners b) (do (.add partners b) false)))

; ===, or two arrays or two plain objects with equal contents. It uses no stack, and once the
; values prove large it remembers the pairs that it has met, so that cycles end.
(fn equalValues [a b]
  (if (=== a b) (return true))
  (if (or (!== (typeof a) "object") (!== (typeof b) "object")) (return false))
  (let pending [a b])
  (let opened 0)
  (let met null)
  (while (> pending.length 0)
    (let right (.pop pending))
    (let left (.pop pending))
    (if (=== left right) (continue))
    (if (=== (+= opened 1) 64) (= met (new js/Map)))
    (if (and met (metBefore met left right)) (continue))
    (if (not (pairContents left right pending)) (return false)))
  true)

; Whether size elements of a, from i on, equal those of b from j on.
(fn equalRuns [a i b j size]
  (for [k 0 size]
    (if (not (equalValues (js-get a (+ i k)) (js-get b (+ j k)))) (return false)))
  true)

; (seq p…). Whatever can be read only once is remembered in read, which the clauses of a match share.
(fn lazyItems [x read]
  (cond
    ((or (js/Array.isArray x) (isSeq x)) (asSeq x))
    ((or (not (isIterable x)) (=== (typeof x) "string") (instanceof x js/String)) nil)
    (else
     (??= read.sequences (new js/Map))
     (unless (.has read.sequences x) (.set read.sequences x (asSeq x)))
     (.get read.sequences x))))

(fn allItems [x read]
  (when (js/Array.isArray x) (return x))
  (let sequence (lazyItems x read))
  (and sequence [...(items sequence)]))

; #[p…]
(fn unorderedItems [x]
  (if (instanceof x js/Set) [...x] x))

(fn withoutItem [xs index]
  (let others (.slice xs))
  (.splice others index 1)
  others)

; (has k p)
(let NO_ENTRY {})

(fn hasEntries [x]
  (and (=== (typeof x) "object") (!== x nil) (not (js/Array.isArray x))))

(fn entryAt [x key]
  (if (instanceof x js/Map)
    (if (.has x key) (.get x key) NO_ENTRY)
    (if (js/Object.prototype.hasOwnProperty.call x key) (js-get x key) NO_ENTRY)))

(fn isEntry [x] (!== x NO_ENTRY))

; {a & rest}
(fn otherProperties [object keys]
  (let others {...object})
  (for-of [key keys] (delete (js-get others key)))
  others)

; (Enum.case p ...)
(fn fieldValues [fields] (js/Object.values fields))

; (#"…" p…)
(fn findGroups [x expression]
  (let found (and (=== (typeof x) "string") (.exec expression x)))
  (and found [...found]))

; (str part…)
(fn isBetweenCodePoints [text at]
  (not (> (.codePointAt text (- at 1)) 0xffff)))

(fn codePointAfter [text at]
  (.slice text at (+ at (if (isBetweenCodePoints text (+ at 1)) 1 2))))

(fn codePointBefore [text at]
  (.slice text (- at (if (isBetweenCodePoints text (- at 1)) 1 2)) at))

; The index that lies count code points from at towards stop, or stop if that comes first.
(fn skipCodePoints [text at count stop]
  (let step (if (< stop at) -1 1))
  (while (and (> count 0) (!== at stop))
    (+= at step)
    (when (isBetweenCodePoints text at) (-= count 1)))
  at)
