(export (fn paid? [order] (=== (:status order) "paid")))

(export (fn line-total [order] (* (:price order) (:quantity order))))

(export (fn paid-orders [orders] (filter paid? orders)))

(export (fn in-city [city orders]
  (filter (fn [o] (=== city (get-in o [:customer :city]))) orders)))

(export (fn sum [xs] (reduce + 0 xs)))

(export (fn mean [xs] (/ (sum xs) (count xs))))
