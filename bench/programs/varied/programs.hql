; Each program takes the inputs of everyday/race.js. by-hand.js and programs.cljs have the same ones.

(import [paid? line-total paid-orders in-city sum mean] from "./shop.hql")

; Stages named by let, then reduced

(export (fn bulkDiscount [{orders}]
  (let [bulk (filter (fn [o] (>= (:quantity o) 3)) orders)
        amounts (map (fn [o] (* (:price o) (:quantity o))) bulk)
        discounts (map (fn [a] (Math.floor (/ a 10))) amounts)]
    (reduce + discounts))))

(export (fn weightedMean [{numbers weights}]
  (let [products (map * numbers weights)
        total (reduce + 0 products)
        mass (reduce + 0 weights)]
    (/ total mass))))

(export (fn variance [{numbers}]
  (let [readings (remove zero? numbers)
        n (count readings)
        avg (/ (reduce + readings) n)
        squares (map (fn [x] (* (- x avg) (- x avg))) readings)]
    (/ (reduce + squares) n))))

; Stages returned by small functions

(fn word-ids [words] (map (fn [w] (Number (subs w 4))) words))
(fn between [low high xs] (filter (fn [x] (and (<= low x) (< x high))) xs))
(fn squared [xs] (map (fn [x] (* x x)) xs))

(export (fn idEnergy [{words}]
  (reduce + (squared (between 10 200 (word-ids words))))))

(fn scale [factor x] (* factor x))
(fn clamp [low high x] (min high (max low x)))

(export (fn calibrate [{numbers}]
  (let [adjust (comp (partial clamp 100 2000) inc (partial scale 3))
        process (comp (partial reduce +) (partial map adjust) (partial filter odd?))]
    (process numbers))))

(export (fn cityRevenue [{orders}]
  (->> orders
       paid-orders
       (in-city "city7")
       (map line-total)
       sum)))

(export (fn basketSizes [{orders}]
  (let [average-total (comp mean (partial map line-total))]
    {paid: (average-total (paid-orders orders))
     open: (average-total (remove paid? orders))})))

; for over a pipeline

(export (fn shippingCost [{orders}]
  (let cost 0)
  (for [total (->> orders (filter paid?) (map line-total))]
    (when (< total 100)
      (= cost (+ cost (if (< total 20) 7 4)))))
  cost))

(export (fn spikes [{numbers}]
  (let found [])
  (for [[a b] (partition 2 1 (drop 100 numbers))]
    (when (> (- b a) 900)
      (.push found [a b])))
  found))

; Loops and recursion over seqs

(export (fn longestRise [{numbers}]
  (loop [xs (next numbers) prev (first numbers) run 1 best 1]
    (if xs
      (let [x (first xs)
            length (if (> x prev) (inc run) 1)]
        (recur (next xs) x length (max best length)))
      best))))

(fn count-trucks [loads room trucks]
  (cond
    ((empty? loads) trucks)
    ((<= (first loads) room) (count-trucks (rest loads) (- room (first loads)) trucks))
    (else (count-trucks (rest loads) (- 40 (first loads)) (inc trucks)))))

(export (fn trucksNeeded [{orders}]
  (sum (map (fn [day] (count-trucks (map :quantity day) 0 0))
            (partition-all 500 orders)))))

(fn running-balance [balance changes]
  (lazy-seq
    (when-let [s (seq changes)]
      (let [now (+ balance (first s))]
        (cons now (running-balance now (rest s)))))))

(export (fn daysOverdrawn [{numbers}]
  (count (filter neg? (running-balance 0 (map (fn [n] (- n 500)) numbers))))))

; count of distinct of mapcat

(export (fn openTagCount [{orders}]
  (->> orders
       (remove paid?)
       (mapcat :tags)
       distinct
       count)))

(export (fn cityTagPairs [{orders}]
  (let [labels (fn [{customer tags}]
                 (map (fn [tag] (str (:city customer) "/" tag)) tags))]
    (count (distinct (mapcat labels orders))))))

; Index loops

(export (fn bestWindow [{numbers}]
  (let [width 50
        start (reduce + (take width numbers))]
    (loop [i width total start best start]
      (if (< i (count numbers))
        (let [moved (+ total (- (nth numbers i) (nth numbers (- i width))))]
          (recur (inc i) moved (max best moved)))
        best)))))

(export (fn checksum [{numbers}]
  (let factors [7 3 1])
  (reduce (fn [acc i]
            (mod (+ (* acc 31) (* (nth numbers i) (nth factors (mod i (count factors)))))
                 1000003))
          0
          (range (count numbers)))))

; Records

(export (fn cityReport [{orders}]
  (->> orders
       (group-by (fn [o] (get-in o [:customer :city])))
       (map (fn [[city os]]
              {city: city
               orders: (count os)
               revenue: (sum (map line-total os))
               dearest: (apply max (map :price os))}))
       (sort-by :city)
       vec)))

(export (fn loyalCustomers [{orders}]
  (let [by-name (group-by (fn [o] (:name (:customer o))) orders)]
    (->> by-name
         (keep (fn [[who os]]
                 (when (and (>= (count os) 10) (every? paid? (take 6 os)))
                   who)))
         sort
         vec))))

; frequencies and sortBy

(export (fn topWords [{words}]
  (->> (frequencies words)
       (sort-by second >)
       (take 10)
       (map first)
       vec)))

(export (fn paidTagRanking [{orders}]
  (->> (paid-orders orders)
       (mapcat :tags)
       frequencies
       (sort-by (fn [[tag n]] [(- n) tag]))
       (take 5)
       (into {}))))

; Building in a reduce

(export (fn unitsByStatus [{orders}]
  (reduce (fn [acc {status quantity}]
            (update acc status (fnil + 0) quantity))
          {}
          orders)))

(export (fn numberSummary [{numbers}]
  (reduce (fn [acc n]
            (cond-> (assoc acc :last n)
              (even? n) (update :evens inc)
              (> n (:peak acc)) (-> (assoc :peak n) (update :records conj n))))
          {last: nil, evens: 0, peak: -1, records: []}
          numbers)))

(export (fn premiumTags [{orders}]
  (->> orders
       (filter (fn [o] (> (line-total o) 480)))
       (reduce (fn [seen o] (into seen (:tags o))) #[])
       sort
       vec)))

; Text

(fn csv-row [o]
  (str (:id o) "," (get-in o [:customer :name]) "," (line-total o) "," (str-join "|" (:tags o))))

(export (fn ordersCsv [{orders}]
  (str-join "\n" (cons "id,customer,total,tags" (map csv-row (paid-orders orders))))))

(export (fn runLengths [{orders}]
  (->> orders
       (map :status)
       (partition-by identity)
       (map (fn [run] (str (count run) (upper-case (subs (first run) 0 1)))))
       (str-join ""))))

; The rest of the library

(export (fn riffle [{numbers}]
  (let [[top bottom] (split-at (/ (count numbers) 2) numbers)
        shuffled (interleave top bottom)
        cut (concat (drop 7 shuffled) (take 7 shuffled))]
    (reduce + (map-indexed (fn [i n] (* (mod i 10) n)) cut)))))

(export (fn taxDue [{orders}]
  (let [cities (map (fn [i] (str "city" i)) (range 15))
        rates (zipmap cities (cycle [5 8 20]))]
    (->> orders
         (keep (fn [o]
                 (when-let [rate (get rates (get-in o [:customer :city]))]
                   (* rate (line-total o)))))
         (apply +)))))

(export (fn audit [{orders}]
  (let [ids (map :id orders)]
    {ascending: (every? identity (map < ids (rest ids)))
     priced: (every? (fn [o] (pos? (:price o))) orders)
     suspect: (or (some (fn [o] (when (> (count (:tags o)) 3) (:id o))) orders) "none")})))

(export (fn worstDrawdown [{numbers}]
  (let [prices (reductions + (map (fn [n] (- n 500)) numbers))
        peaks (reductions max prices)]
    (apply max (map - peaks prices)))))

(export (fn mergedStock [{orders}]
  (let [xf (comp (filter paid?)
                 (map (fn [o] (hash-map (get-in o [:customer :city]) (:quantity o)))))]
    (apply merge-with + (into [] xf orders)))))
