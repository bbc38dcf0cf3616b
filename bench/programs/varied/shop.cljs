(ns shop)

(defn paid? [order] (= (:status order) "paid"))

(defn line-total [order] (* (:price order) (:quantity order)))

(defn paid-orders [orders] (filter paid? orders))

(defn in-city [city orders]
  (filter (fn [o] (= city (get-in o [:customer :city]))) orders))

(defn sum [xs] (reduce + 0 xs))

(defn mean [xs] (/ (sum xs) (count xs)))
