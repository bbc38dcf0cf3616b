; Times sequence patterns on arrays of 10,000, 100,000 and 1,000,000 elements. Each should grow
; no faster than the first row, a plain copy, which shows what large arrays cost the engine.

(let sizes [10000 100000 1000000])

; 1, 2, 3 and so on, with a 0 last but one: every search has to go all the way.
(fn numbers [size]
  (Array.from {length: size} (fn [_ i] (if (=== i (- size 2)) 0 (+ i 1)))))

(fn twice [size] (let half (numbers (/ size 2))) (.concat half half))

(fn pairs [size] (.map (numbers size) (fn [n] [n n])))

; A title, the input, the match, and the value that it must give for a size.
(let workloads
  [["one slice, for scale" numbers (fn [xs] (.-length (.slice xs 1))) (fn [n] (- n 1))]
   ["[a ___ z]" numbers (fn [xs] (match xs (case [a ___ z] (- z a)))) (fn [n] (- n 1))]
   ["[a:Integer ... z]" numbers (fn [xs] (match xs (case [a:Integer ... z] a.length))) (fn [n] (- n 1))]
   ["[[k v] ...]" pairs (fn [xs] (match xs (case [[k v] ...] (+ k.length v.length)))) (fn [n] (* n 2))]
   ["[___ x ___], guarded" numbers (fn [xs] (match xs (case [___ x ___] (if (< x 1)) x))) (fn [n] 0)]
   ["[a ... 0 b ...]" numbers (fn [xs] (match xs (case [a ... 0 b ...] (+ a.length b.length)))) (fn [n] (- n 1))]
   ["[a:Integer ... 0 b ...]" numbers (fn [xs] (match xs (case [a:Integer ... 0 b ...] a.length))) (fn [n] (- n 2))]
   ["[a ..1 a ..1]" twice (fn [xs] (match xs (case [a ..1 a ..1] a.length))) (fn [n] (/ n 2))]])

; The median of five rounds, each of which goes over two million elements.
(fn microseconds [run input expected]
  (let repeats (Math.ceil (/ 2000000 input.length)))
  (let rounds [])
  (dotimes 5
    (let start (performance.now))
    (dotimes repeats
      (when (!== (run input) expected) (throw (new Error "wrong result"))))
    (.push rounds (/ (* 1000 (- (performance.now) start)) repeats)))
  (js-get (.sort rounds (fn [a b] (- a b))) 2))

(fn row [title cells]
  (print (+ (.padEnd title 26) (.join (.map cells (fn [cell] (.padStart cell 12))) ""))))

(row "microseconds per match" (.map sizes (fn [size] (String size))))
(for-of [[title input run expected] workloads]
  (row title (.map sizes (fn [size] (.toFixed (microseconds run (input size) (expected size)) 1)))))
