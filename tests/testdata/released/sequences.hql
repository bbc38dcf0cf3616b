; The release 5e37580 built this file to sequences.js.txt, which must stay as it is.

(export (let evens (filter isEven (range))))
(export (let huge (range 1e15)))
(export (let answer (delay 42)))
(export (let firstTwo (take 2)))
(export (fn stop [acc x] (reduced x)))
(export (fn defer [f] (lazy-seq (f))))
(export (fn describe [s] [(isSeq s) (realized s) (count s) (nth s 40) (last s) (str (take 2 (map inc (rest s))))]))
(export (fn join [a b] (concat a (drop 1 b))))
(export (fn total [items] (reduce (fn [sum x] (+ sum x)) 0 items)))
