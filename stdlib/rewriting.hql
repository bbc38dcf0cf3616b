; The walk behind rewrite and rewrite*. The clauses stay in the caller's code, in a loop that asks
; the walk for one part after another. So they can await, yield and jump, and no tree is too deep.

; What the clauses give for a part that none of them accepts.
(let NOT_REWRITTEN {})

(class Rewriting
  (constructor [value repeats]
    (= this.part value)   ; the next to be matched, or at the end the result
    (= this.root value)
    (= this.passesLeft (if repeats 65536 nil))
    (= this.done false)
    (= this.open []))     ; a frame for each array and object around the part

  ; Takes what the clauses gave for the part, and moves on to the next.
  (fn advance [result]
    (cond
      ((!== result NOT_REWRITTEN) (this.settle result))
      ((not (this.enter this.part)) (this.settle this.part))))

  ; Moves to the first part of x, if it has one.
  (fn enter [x]
    (let keys (if (and (isPlainRecord x) (%phase true (not (formKind x)))) (js/Object.keys x) nil))
    (let size (cond (keys keys.length) ((js/Array.isArray x) x.length) (else 0)))
    (when (=== size 0) (return false))
    (when (and (>= this.open.length 1024) (=== x (this.landmark)))
      (throw (new js/TypeError "rewrite: the value contains itself")))
    (= this.part (js-get x (if keys (js-get keys 0) 0)))
    (.push this.open {whole: x, keys: keys, size: size, index: 0, part: this.part, copy: nil})
    true)

  ; What is open at the last depth that was a power of two. A descent that has no end comes back to one.
  (fn landmark []
    (.-whole (js-get this.open (- (<< 1 (- 31 (js/Math.clz32 this.open.length))) 1))))

  ; Puts result in the place of the part, and closes all that is thereby complete.
  (fn settle [result]
    (while (> this.open.length 0)
      (let frame (js-get this.open (- this.open.length 1)))
      (unless (js/Object.is result frame.part)
        (??= frame.copy (shallowCopy frame.whole))
        (js-set frame.copy (keyOfFrame frame) result))
      (when (< (+= frame.index 1) frame.size)
        (= frame.part (js-get frame.whole (keyOfFrame frame)))
        (= this.part frame.part)
        (return))
      (.pop this.open)
      (= result (?? frame.copy frame.whole)))
    (= this.done (or (=== this.passesLeft nil) (js/Object.is result this.root) (equalValues result this.root)))
    (when (and (not this.done) (=== (-= this.passesLeft 1) 0))
      (throw (new js/RangeError "rewrite*: the value still changes after 65,536 passes")))
    (= this.root result)
    (= this.part result)))

(fn keyOfFrame [frame]
  (if frame.keys (js-get frame.keys frame.index) frame.index))

(fn shallowCopy [x]
  (cond
    ((%phase false (isListForm x)) (list ...x))
    ((js/Array.isArray x) (.slice x))
    ((js/Object.getPrototypeOf x) {...x})
    (else (js/Object.assign (js/Object.create nil) x))))
