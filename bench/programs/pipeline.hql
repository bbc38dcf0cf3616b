(export
  (fn total [numbers]
    (->> numbers
         (map (fn [x] (* x 3)))
         (filter (fn [x] (=== (% x 2) 0)))
         (reduce (fn [sum x] (+ sum x)) 0))))
