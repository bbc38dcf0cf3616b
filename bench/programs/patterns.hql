; The same work as patterns.js, by match.

(enum Expr (case num value) (case add left right) (case sub left right) (case max left right) (case neg operand))

(let seed 1)
(fn random [n] (% (= seed (% (* seed 48271) 2147483647)) n))

(fn grow [depth]
  (match (if (=== depth 0) -1 (random 4))
    (case -1 (Expr.num (+ (random 9) 1)))
    (case 0 (Expr.add (grow (- depth 1)) (grow (- depth 1))))
    (case 1 (Expr.sub (grow (- depth 1)) (grow (- depth 1))))
    (case 2 (Expr.max (grow (- depth 1)) (grow (- depth 1))))
    (case 3 (Expr.neg (grow (- depth 1))))))

(let tree (grow 17))

(fn evaluate [e]
  (match e
    (case (.num value) value)
    (case (.add left right) (+ (evaluate left) (evaluate right)))
    (case (.sub left right) (- (evaluate left) (evaluate right)))
    (case (.max left right) (Math.max (evaluate left) (evaluate right)))
    (case (.neg operand) (- 0 (evaluate operand)))))

(export (fn evaluateTree [] (evaluate tree)))

(enum Shape (case point) (case square side) (case rectangle width height))

(let shapes
  (Array.from {length: 10000}
              (fn [] (match (random 3) (case 0 (Shape.point)) (case 1 (Shape.square 2)) (case 2 (Shape.rectangle 2 3))))))

(fn area [shape]
  (match shape
    (case .point 0)
    (case (.square side) (* side side))
    (case (.rectangle width height) (* width height))))

(export (fn totalArea []
  (let total 0)
  (for [i 0 shapes.length] (+= total (area (js-get shapes i))))
  total))

(let pairs (Array.from {length: 10000} (fn [_ i] (.join [`key${i}` `value${(random 1000)}`] "="))))

(fn split [text]
  (match text
    (case (str k "=" v) [k v])
    (default nil)))

(export (fn splitPairs []
  (let total 0)
  (for-of [text pairs]
    (let pair (split text))
    (+= total (+ (.charCodeAt (js-get pair 0) 3) (.charCodeAt (js-get pair 1) 5))))
  total))
