(export [gcd sum-to first-pair])

(fn gcd [a b]
  (if (=== b 0) a (gcd b (% a b))))

(fn sum-to [n]
  (loop [i 1 total 0]
    (if (> i n) total (recur (+ i 1) (+ total i)))))

(fn first-pair [xs target]
  (for [i 0 xs.length]
    (for-of [y (xs.slice (+ i 1))]
      (when (=== (+ (js-get xs i) y) target)
        (return [i y])))))
