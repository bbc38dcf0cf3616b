(ns pipeline)

(defn total [numbers]
  (->> numbers
       (map (fn [x] (* x 3)))
       (filter (fn [x] (identical? (js-mod x 2) 0)))
       (reduce (fn [sum x] (+ sum x)) 0)))
