; Times patterns on inputs of three sizes. In a row that is linear, the time per item stays level.

(let sizes [1000 10000 100000])

(fn long-key [size] (.join [(.repeat "k" size) "v"] "="))

(fn ones [size] (Array.from {length: size} (fn [] 1)))

(fn nested [size leaf = "x"] (loop [depth 0 tree leaf] (if (< depth size) (recur (+ depth 1) [tree]) tree)))

(fn by-hand [text]
  (let at (.indexOf text "="))
  (.-length (.slice text 0 at)))

(fn total [xs sum = 0]
  (match xs
    (case (seq x & more) (total more (+ sum x)))
    (default sum)))

(fn depth-of-y [tree depth = 0]
  (match tree
    (case [inner] (depth-of-y inner (+ depth 1)))
    (case "y" depth)))

; A title, the input, and a function of it that must give its size.
(let workloads
  [["indexOf and slice" long-key by-hand]
   ["(str k \"=\" v)" long-key (fn [text] (match text (case (str k "=" v) k.length)))]
   ["(seq x & more), an array" ones (fn [xs] (total xs))]
   ["(seq x & more), lazy" ones (fn [xs] (total (map identity xs)))]
   ["rewrite, levels deep" nested (fn [tree] (depth-of-y (rewrite tree (case "x" "y"))))]
   ["making such a tree" identity (fn [size] (depth-of-y (nested size "y")))]])

; The median of five rounds, each of which goes over half a million items.
(fn nanoseconds [run input size]
  (let repeats (/ 500000 size))
  (let rounds [])
  (dotimes 5
    (let start (performance.now))
    (dotimes repeats
      (when (!== (run input) size) (throw (new Error "wrong result"))))
    (.push rounds (/ (* 1e6 (- (performance.now) start)) (* repeats size))))
  (js-get (.sort rounds (fn [a b] (- a b))) 2))

(fn row [title cells]
  (print (+ (.padEnd title 26) (.join (.map cells (fn [cell] (.padStart cell 12))) ""))))

(row "nanoseconds per item" (.map sizes (fn [size] (String size))))
(for-of [[title input run] workloads]
  (row title (.map sizes (fn [size] (.toFixed (nanoseconds run (input size) size) 2)))))
