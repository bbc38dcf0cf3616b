; Endless sequences. Each item is computed when it is first read, and only once.

(fn fibonacci [a = 0n b = 1n]
  (lazy-seq (cons a (fibonacci b (+ a b)))))

(print "Fibonacci:" (take 10 (fibonacci)))
(print "The 200th:" (nth (fibonacci) 200))

; The primes are defined in terms of themselves: testing n needs only those up to its root.
(fn prime? [n]
  (->> primes
       (takeWhile (fn [p] (<= (* p p) n)))
       (every (fn [p] (!== (% n p) 0)))))

(const primes (cons 2 (filter prime? (iterate (=> (+ $0 2)) 3))))

(print "Primes:" primes)
(print "Twins above 1000:"
       (->> (map vector primes (rest primes))
            (filter (fn [[p q]] (and (> p 1000) (=== (- q p) 2))))
            (take 3)))

; Merges two ascending sequences, keeping one of any item that is in both.
(fn merge-sorted [xs ys]
  (lazy-seq
    (let (x (first xs) y (first ys))
      (cond
        ((< x y) (cons x (merge-sorted (rest xs) ys)))
        ((> x y) (cons y (merge-sorted xs (rest ys))))
        (else (cons x (merge-sorted (rest xs) (rest ys))))))))

; The numbers with no prime factor above 5.
(const regular
  (lazy-seq
    (cons 1 (reduce merge-sorted (map (fn [k] (map (partial * k) regular)) [2 3 5])))))

(print "Regular numbers:" (take 15 regular))
(print "The 1500th:" (nth regular 1499))

; Newton's method is a sequence of guesses, and a separate rule for when to stop.
(fn guesses [n]
  (iterate (fn [x] (/ (+ x (/ n x)) 2)) 1))

(fn limit [tolerance xs]
  (->> (partition 2 1 xs)
       (filter (fn [[a b]] (< (abs (- a b)) tolerance)))
       first
       second))

(print "Root of 2:" ((limit 1e-9 (guesses 2)) .toFixed 9))

; A transducer does the same kind of work with no sequence between the steps.
(const odd-squares (comp (filter odd?) (map (=> (* $0 $0))) (take 5)))

(print "Odd squares:" (into [] odd-squares (range)))
(print "Their sum:" (transduce odd-squares + 0 (range)))
