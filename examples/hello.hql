(define-syntax show
  (syntax-rules ()
    ((_ e ...) (do (print (JSON.stringify e)) ...))))

(fn evaluate [tokens]
  (match tokens
    (case $r [left ..1 "-" right ..1] (- (evaluate left) (evaluate right)))
    (case [n:Number] n)))

(show (evaluate [10 "-" 2 "-" 3])
      (match-all [3 9 4 6] [___ x ___ y ___] (if (=== (+ x y) 10)) [x y])
      (->> (range) (filter odd?) (take 3)))
