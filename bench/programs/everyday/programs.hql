; Each program takes the inputs of race.js. by-hand.js and programs.cljs have the same ones.

(export
  (fn namedStages [{numbers}]
    (let (tripled (map (fn [n] (* n 3)) numbers)
          even (filter even? tripled)
          small (remove (fn [n] (> n 2000)) even))
      (reduce + 0 small))))

(fn paid [orders] (filter (fn [order] (=== (:status order) "paid")) orders))
(fn amount [order] (* (:price order) (:quantity order)))
(fn amounts [orders] (map amount orders))
(fn above [limit xs] (filter (fn [x] (> x limit)) xs))
(fn total [xs] (reduce + 0 xs))

(export
  (fn smallFunctions [{orders}]
    (->> orders paid amounts (above 50) total)))

(export
  (fn forOverPipeline [{numbers}]
    (let sum 0)
    (for [square (->> numbers (filter odd?) (map (fn [n] (* n n))))]
      (+= sum (mod square 7)))
    sum))

(export
  (fn firstAndNext [{numbers}]
    (loop [s (seq numbers) previous 0 rises 0]
      (if s
        (let (n (first s))
          (recur (next s) n (if (> n previous) (inc rises) rises)))
        rises))))

(export
  (fn distinctTags [{orders}]
    (count (distinct (mapcat (fn [order] (:tags order)) orders)))))

(export
  (fn indexedLoop [{numbers}]
    (loop [i 0 best 0]
      (if (< i (count numbers))
        (recur (inc i) (max best (mod (* i (nth numbers i)) 1009)))
        best))))

(export
  (fn salesByCity [{orders}]
    (->> (groupBy (fn [order] (getIn order ["customer" "city"])) orders)
         (map (fn [[city group]] [city (reduce + 0 (map (fn [order] (:price order)) group))]))
         vec)))

(export
  (fn commonWords [{words}]
    (->> (frequencies words)
         (sortBy (fn [[_ n]] (- n)))
         (take 5)
         (map first)
         vec)))

(export
  (fn updateAndAssoc [{orders}]
    (vec (map (fn [order]
                (-> order
                    (update :quantity inc)
                    (update :price * 2)
                    (assoc :status "changed")))
              orders))))

(export
  (fn report [{orders}]
    (count (strJoin "\n" (map (fn [order] (str (:id order) ": " (:quantity order) " at " (:price order))) orders)))))

(export
  (fn readTwice [{numbers}]
    (let large (filter (fn [n] (> n 500)) (map inc numbers)))
    (/ (reduce + 0 large) (count large))))

(fn collatz [n] (if (even? n) (/ n 2) (inc (* 3 n))))

(export
  (fn longestChain [{chains}]
    (apply max (map (fn [start] (count (takeWhile (fn [n] (> n 1)) (iterate collatz start))))
                    (range 1 chains)))))

(export
  (fn widestGap [{numbers}]
    (->> (partition 2 1 numbers)
         (map (fn [[a b]] (abs (- a b))))
         (reduce max 0))))

(export
  (fn dotProduct [{numbers weights}]
    (reduce + (map * numbers weights))))
