(ns programs
  (:require [clojure.string :as str]
            ["./shop.mjs" :refer [paid? line-total paid-orders in-city sum mean]]))

;; Stages named by let, then reduced

(defn bulkDiscount [{:keys [orders]}]
  (let [bulk (filter (fn [o] (>= (:quantity o) 3)) orders)
        amounts (map (fn [o] (* (:price o) (:quantity o))) bulk)
        discounts (map (fn [a] (js/Math.floor (/ a 10))) amounts)]
    (reduce + discounts)))

(defn weightedMean [{:keys [numbers weights]}]
  (let [products (map * numbers weights)
        total (reduce + 0 products)
        mass (reduce + 0 weights)]
    (/ total mass)))

(defn variance [{:keys [numbers]}]
  (let [readings (remove zero? numbers)
        n (count readings)
        avg (/ (reduce + readings) n)
        squares (map (fn [x] (* (- x avg) (- x avg))) readings)]
    (/ (reduce + squares) n)))

;; Stages returned by small functions

(defn- word-ids [words] (map (fn [w] (js/Number (subs w 4))) words))
(defn- between [low high xs] (filter (fn [x] (and (<= low x) (< x high))) xs))
(defn- squared [xs] (map (fn [x] (* x x)) xs))

(defn idEnergy [{:keys [words]}]
  (reduce + (squared (between 10 200 (word-ids words)))))

(defn- scale [factor x] (* factor x))
(defn- clamp [low high x] (min high (max low x)))

(defn calibrate [{:keys [numbers]}]
  (let [adjust (comp (partial clamp 100 2000) inc (partial scale 3))
        process (comp (partial reduce +) (partial map adjust) (partial filter odd?))]
    (process numbers)))

(defn cityRevenue [{:keys [orders]}]
  (->> orders
       paid-orders
       (in-city "city7")
       (map line-total)
       sum))

(defn basketSizes [{:keys [orders]}]
  (let [average-total (comp mean (partial map line-total))]
    {:paid (average-total (paid-orders orders))
     :open (average-total (remove paid? orders))}))

;; for over a pipeline

(defn shippingCost [{:keys [orders]}]
  (let [cost (volatile! 0)]
    (doseq [total (->> orders (filter paid?) (map line-total))]
      (when (< total 100)
        (vreset! cost (+ @cost (if (< total 20) 7 4)))))
    @cost))

(defn spikes [{:keys [numbers]}]
  (let [found []]
    (doseq [[a b] (partition 2 1 (drop 100 numbers))]
      (when (> (- b a) 900)
        (.push found [a b])))
    found))

;; Loops and recursion over seqs

(defn longestRise [{:keys [numbers]}]
  ;; Unlike the HQL: squint's next copies an array, so without lazy-seq this is quadratic.
  (loop [xs (next (lazy-seq numbers)) prev (first numbers) run 1 best 1]
    (if xs
      (let [x (first xs)
            length (if (> x prev) (inc run) 1)]
        (recur (next xs) x length (max best length)))
      best)))

(defn- count-trucks [loads room trucks]
  (cond
    (empty? loads) trucks
    (<= (first loads) room) (count-trucks (rest loads) (- room (first loads)) trucks)
    :else (count-trucks (rest loads) (- 40 (first loads)) (inc trucks))))

(defn trucksNeeded [{:keys [orders]}]
  (sum (map (fn [day] (count-trucks (map :quantity day) 0 0))
            (partition-all 500 orders))))

;; Unlike the HQL: a recursive lazy-seq of 20,000 items overflows squint's stack.
(defn- running-balance [balance changes]
  (rest (reductions + balance changes)))

(defn daysOverdrawn [{:keys [numbers]}]
  (count (filter neg? (running-balance 0 (map (fn [n] (- n 500)) numbers)))))

;; count of distinct of mapcat

(defn openTagCount [{:keys [orders]}]
  (->> orders
       (remove paid?)
       (mapcat :tags)
       distinct
       count))

(defn cityTagPairs [{:keys [orders]}]
  (let [labels (fn [{:keys [customer tags]}]
                 (map (fn [tag] (str (:city customer) "/" tag)) tags))]
    (count (distinct (mapcat labels orders)))))

;; Index loops

(defn bestWindow [{:keys [numbers]}]
  (let [width 50
        start (reduce + (take width numbers))]
    (loop [i width total start best start]
      (if (< i (count numbers))
        (let [moved (+ total (- (nth numbers i) (nth numbers (- i width))))]
          (recur (inc i) moved (max best moved)))
        best))))

(defn checksum [{:keys [numbers]}]
  (let [factors [7 3 1]]
    (reduce (fn [acc i]
              (mod (+ (* acc 31) (* (nth numbers i) (nth factors (mod i (count factors)))))
                   1000003))
            0
            (range (count numbers)))))

;; Records

(defn cityReport [{:keys [orders]}]
  (->> orders
       (group-by (fn [o] (get-in o [:customer :city])))
       (map (fn [[city os]]
              {:city city
               :orders (count os)
               :revenue (sum (map line-total os))
               :dearest (apply max (map :price os))}))
       (sort-by :city)
       vec))

(defn loyalCustomers [{:keys [orders]}]
  (let [by-name (group-by (fn [o] (:name (:customer o))) orders)]
    (->> by-name
         (keep (fn [[who os]]
                 (when (and (>= (count os) 10) (every? paid? (take 6 os)))
                   who)))
         sort
         vec)))

;; frequencies and sortBy

(defn topWords [{:keys [words]}]
  (->> (frequencies words)
       (sort-by second >)
       (take 10)
       (map first)
       vec))

(defn paidTagRanking [{:keys [orders]}]
  (->> (paid-orders orders)
       (mapcat :tags)
       frequencies
       (sort-by (fn [[tag n]] [(- n) tag]))
       (take 5)
       (into {})))

;; Building in a reduce

(defn unitsByStatus [{:keys [orders]}]
  (reduce (fn [acc {:keys [status quantity]}]
            (update acc status (fnil + 0) quantity))
          {}
          orders))

(defn numberSummary [{:keys [numbers]}]
  (reduce (fn [acc n]
            (cond-> (assoc acc :last n)
              (even? n) (update :evens inc)
              (> n (:peak acc)) (-> (assoc :peak n) (update :records conj n))))
          {:last nil, :evens 0, :peak -1, :records []}
          numbers))

(defn premiumTags [{:keys [orders]}]
  (->> orders
       (filter (fn [o] (> (line-total o) 480)))
       (reduce (fn [seen o] (into seen (:tags o))) #{})
       sort
       vec))

;; Text

(defn- csv-row [o]
  (str (:id o) "," (get-in o [:customer :name]) "," (line-total o) "," (str/join "|" (:tags o))))

(defn ordersCsv [{:keys [orders]}]
  (str/join "\n" (cons "id,customer,total,tags" (map csv-row (paid-orders orders)))))

(defn runLengths [{:keys [orders]}]
  (->> orders
       (map :status)
       (partition-by identity)
       (map (fn [run] (str (count run) (str/upper-case (subs (first run) 0 1)))))
       (str/join "")))

;; The rest of the library

(defn riffle [{:keys [numbers]}]
  (let [[top bottom] (split-at (/ (count numbers) 2) numbers)
        shuffled (interleave top bottom)
        cut (concat (drop 7 shuffled) (take 7 shuffled))]
    (reduce + (map-indexed (fn [i n] (* (mod i 10) n)) cut))))

(defn taxDue [{:keys [orders]}]
  (let [cities (map (fn [i] (str "city" i)) (range 15))
        rates (zipmap cities (cycle [5 8 20]))]
    (->> orders
         (keep (fn [o]
                 (when-let [rate (get rates (get-in o [:customer :city]))]
                   (* rate (line-total o)))))
         (apply +))))

(defn audit [{:keys [orders]}]
  (let [ids (map :id orders)]
    {:ascending (every? identity (map < ids (rest ids)))
     :priced (every? (fn [o] (pos? (:price o))) orders)
     :suspect (or (some (fn [o] (when (> (count (:tags o)) 3) (:id o))) orders) "none")}))

(defn worstDrawdown [{:keys [numbers]}]
  (let [prices (reductions + (map (fn [n] (- n 500)) numbers))
        peaks (reductions max prices)]
    (apply max (map - peaks prices))))

(defn mergedStock [{:keys [orders]}]
  (let [xf (comp (filter paid?)
                 (map (fn [o] (hash-map (get-in o [:customer :city]) (:quantity o)))))]
    (apply merge-with + (into [] xf orders))))
