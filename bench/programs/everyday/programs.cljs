(ns programs
  (:require [clojure.string :as string]))

(defn namedStages [{:keys [numbers]}]
  (let [tripled (map (fn [n] (* n 3)) numbers)
        even (filter even? tripled)
        small (remove (fn [n] (> n 2000)) even)]
    (reduce + 0 small)))

(defn- paid [orders] (filter (fn [order] (identical? (:status order) "paid")) orders))
(defn- amount [order] (* (:price order) (:quantity order)))
(defn- amounts [orders] (map amount orders))
(defn- above [limit xs] (filter (fn [x] (> x limit)) xs))
(defn- total [xs] (reduce + 0 xs))

(defn smallFunctions [{:keys [orders]}]
  (->> orders paid amounts (above 50) total))

(defn forOverPipeline [{:keys [numbers]}]
  (let [sum (volatile! 0)]
    (doseq [square (->> numbers (filter odd?) (map (fn [n] (* n n))))]
      (vreset! sum (+ @sum (mod square 7))))
    @sum))

(defn firstAndNext [{:keys [numbers]}]
  (loop [s (seq numbers) previous 0 rises 0]
    (if s
      (let [n (first s)]
        (recur (next s) n (if (> n previous) (inc rises) rises)))
      rises)))

(defn distinctTags [{:keys [orders]}]
  (count (distinct (mapcat (fn [order] (:tags order)) orders))))

(defn indexedLoop [{:keys [numbers]}]
  (loop [i 0 best 0]
    (if (< i (count numbers))
      (recur (inc i) (max best (mod (* i (nth numbers i)) 1009)))
      best)))

(defn salesByCity [{:keys [orders]}]
  (->> (group-by (fn [order] (get-in order [:customer :city])) orders)
       (map (fn [[city group]] [city (reduce + 0 (map (fn [order] (:price order)) group))]))
       vec))

(defn commonWords [{:keys [words]}]
  (->> (frequencies words)
       (sort-by (fn [[_ n]] (- n)))
       (take 5)
       (map first)
       vec))

(defn updateAndAssoc [{:keys [orders]}]
  (vec (map (fn [order]
              (-> order
                  (update :quantity inc)
                  (update :price * 2)
                  (assoc :status "changed")))
            orders)))

(defn report [{:keys [orders]}]
  (count (string/join "\n" (map (fn [order] (str (:id order) ": " (:quantity order) " at " (:price order))) orders))))

(defn readTwice [{:keys [numbers]}]
  (let [large (filter (fn [n] (> n 500)) (map inc numbers))]
    (/ (reduce + 0 large) (count large))))

(defn- collatz [n] (if (even? n) (/ n 2) (inc (* 3 n))))

(defn longestChain [{:keys [chains]}]
  (apply max (map (fn [start] (count (take-while (fn [n] (> n 1)) (iterate collatz start))))
                  (range 1 chains))))

(defn widestGap [{:keys [numbers]}]
  (->> (partition 2 1 numbers)
       (map (fn [[a b]] (abs (- a b))))
       (reduce max 0)))

(defn dotProduct [{:keys [numbers weights]}]
  (reduce + (map * numbers weights)))
