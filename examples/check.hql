; A test library in a page. Its macros are ordinary HQL that runs in the compiler,
; so a failed check can show its own code and the value of each operand.

(let results [])

(fn report [title failures]
  (results.push (isEmpty failures))
  (print (if (isEmpty failures) "ok  " "FAIL") title)
  (for [line failures]
    (print "    " line)))

; Runs at compile time: the macros below call it on forms.
(fn literal? [form]
  (or (number? form) (string? form) (boolean? form)))

; Gives the lines that explain why a call is false, or none if it is true.
(macro explain [call]
  (unless (list? call)
    (throw (new Error (str "expected a call, not " call))))
  (let operands (vec (%rest call)))
  (let names (operands.map (fn [_] (gensym "operand"))))
  (let details
    (keepIndexed
      (fn [i operand]
        (unless (literal? operand)
          `(str "  " ~(str operand) " is " (JSON.stringify ~(nth names i)))))
      operands))
  `(let (~@(interleave names operands))
     (if (~(%first call) ~@names)
       []
       [~(str call) ~@details])))

; A name that ends in # is new in each expansion, so it cannot capture one in the checks.
(macro check [title & calls]
  `(report ~title
           (try
             (vec (concat ~@(map (fn [call] `(explain ~call)) calls)))
             (catch error# [(str "threw " error#.name)]))))

; Writes one check for each row of a table.
(macro check-table [title names call & rows]
  `(do ~@(map (fn [row]
                `(let (~@(interleave names row))
                   (check ~(str title " " row) ~call)))
              rows)))

; Both functions have a bug, for the checks to find.
(fn leap-year? [year]
  (and (=== (% year 4) 0) (!== (% year 100) 0)))

(fn words [text]
  (text.trim .split " "))

(check "arithmetic"
  (=== (+ 1 2) 3)
  (< 1 (Math.sqrt 2) 2))

(check "words"
  (deepEq (words " a b ") ["a" "b"])
  (=== (count (words "a  b")) 2))

(check "words of nothing"
  (isEmpty (words nil)))

(check-table "leap year" [year expected] (=== (leap-year? year) expected)
  [2024 true]
  [1900 false]
  [2000 true])

(print (count (filter identity results)) "of" results.length "passed")
