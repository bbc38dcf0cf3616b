; How tests show data, and how two texts differ. Snapshots store what dataText gives, so it is the same on
; every engine, and a change to it needs a new version of their file.

(fn quoted [text] (JSON.stringify text))

; style has the width that a collection may take on one line, and the path of the objects around x. At width 0,
; which is for diffs, a sequence looks like the array that it equals. style.cut is set if items were left out.
(fn dataText [x style]
  (case (typeof x)
    "string" (quoted x)
    "number" (if (Object.is x -0) "-0" (String x))
    "bigint" `${x}n`
    "symbol" `#Symbol ${(quoted (?? x.description ""))}`
    "function" "#fn"
    "object" (cond
               ((=== x nil) "nil")
               ((.includes style.path x) "#cycle")
               (else (objectText x {...style, path: [...style.path x]} style)))
    (String x)))

(fn objectText [x style outer]
  (let text (=> [item] (dataText item style)))
  (let itemsOf (=> [coll]
                 (let most 10000)
                 (let some (if (Array.isArray coll) coll [...(take (+ most 1) coll)]))
                 (when (and (!== some coll) (> some.length most))
                   (= style.cut true)
                   (return [...(.map (.slice some 0 most) text) "..."]))
                 (Array.from some text)))
  (let fields (=> [keys]
                (let entries (.map (.sort keys) (=> [key] `${(keyText key)}: ${(text (js-get x key))}`)))
                (bracketed "{" entries "}" style.width ", ")))
  (let prototype (Object.getPrototypeOf x))
  (let isPlain (or (=== prototype nil) (=== (Object.getPrototypeOf prototype) nil)))
  (let tag (if isPlain "" `#${(or prototype.constructor?.name "Object")} `))
  (let result
    (cond
      ((Array.isArray x) (bracketed "[" (itemsOf x) "]" style.width " "))
      ((isSeq x) (let (brackets (if (=== style.width 0) "[]" "()"))
                   (bracketed brackets.0 (itemsOf x) brackets.1 style.width " ")))
      ((instanceof x Set) (bracketed "#[" (Array.from x text) "]" style.width " "))
      ((instanceof x Map)
       (bracketed "#Map {" (Array.from x (=> [entry] (.join (.map entry text) ": "))) "}" style.width ", "))
      ((instanceof x RegExp) `#"${x.source}"${x.flags}`)
      ((instanceof x Error) (+ tag (fields [...(new Set ["message" ...(Object.keys x) ...(if (in "cause" x) ["cause"] [])])])))
      (isPlain (fields (Object.keys x)))
      ((instanceof x ArrayBuffer) (+ tag (text [...(new Uint8Array x)])))
      ; Reading an iterator would use it up.
      ((and (isIterable x) (not x.next)) (+ tag (bracketed "[" (itemsOf x) "]" style.width " ")))
      ((=== (typeof x.toJSON) "function") (+ tag (text (x.toJSON))))
      (else (+ tag (fields (Object.keys x))))))
  (when style.cut (= outer.cut true))
  result)

(fn keyText [key] (if (.test #"^[A-Za-z_$][\w$-]*$" key) key (quoted key)))

(fn bracketed [open parts close width separator]
  (let line (+ open (.join parts separator) close))
  (if (or (=== parts.length 0) (and (<= line.length width) (not (.includes line "\n"))))
    line
    (+ open "\n  " (.replaceAll (.join parts "\n") "\n" "\n  ") "\n" close)))

(fn clipLines [lines most]
  (if (<= lines.length most) lines [...(.slice lines 0 most) `... ${(- lines.length most)} more lines`]))

; The lines of only a behind "-", of only b behind "+", and a few that they share around those.
(fn diffLines [a b]
  (let marked (markLines a b))
  (let isChange (=> [line] (not (.startsWith line " "))))
  (let lines [])
  (for [i marked.length]
    (cond
      ((.some (.slice marked (Math.max 0 (- i 3)) (+ i 4)) isChange) (.push lines (js-get marked i)))
      ((!== (.at lines -1) "  ...") (.push lines "  ..."))))
  (clipLines lines 200))

; A longest common subsequence, of what lies between the common start and end. If that is large, all of it counts as changed.
(fn markLines [a b]
  (let start 0)
  (let (endA a.length, endB b.length))
  (while (and (< start endA) (< start endB) (=== (js-get a start) (js-get b start))) (+= start 1))
  (while (and (< start endA) (< start endB) (=== (js-get a (- endA 1)) (js-get b (- endB 1))))
    (-= endA 1)
    (-= endB 1))
  (let row (+ (- endB start) 1))
  (let size (* (+ (- endA start) 1) row))
  (let lengths (new Uint16Array (if (< size 250000) size 0)))
  (let cell (=> [i j] (+ (* (- i start) row) (- j start))))
  (let common (=> [i j] (?? (js-get lengths (cell i j)) 0)))
  (when (> lengths.length 0)
    (for [i (- endA 1) (- start 1) -1]
      (for [j (- endB 1) (- start 1) -1]
        (js-set lengths (cell i j)
                (if (=== (js-get a i) (js-get b j))
                  (+ 1 (common (+ i 1) (+ j 1)))
                  (Math.max (common (+ i 1) j) (common i (+ j 1))))))))
  (let marked [])
  (let (i 0, j 0))
  (while (or (< i a.length) (< j b.length))
    (cond
      ((or (and (>= i endA) (>= j endB)) (and (< i endA) (< j endB) (=== (js-get a i) (js-get b j))))
       (.push marked `  ${(js-get a i)}`)
       (+= i 1)
       (+= j 1))
      ((and (< i endA) (or (>= j endB) (>= (common (+ i 1) j) (common i (+ j 1)))))
       (.push marked `- ${(js-get a i)}`)
       (+= i 1))
      (else
       (.push marked `+ ${(js-get b j)}`)
       (+= j 1))))
  marked)
