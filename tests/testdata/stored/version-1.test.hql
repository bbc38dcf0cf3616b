; The snapshots beside this file are as users have stored them. Never update them: every release must pass.
(import [test group snapshot] from "@hql/test")

(class Point (constructor [x] (= this.x x)))
(enum Reply (case ok body))

(group "values"
  (test "atoms" (snapshot [nil undefined true 1.5 -0 NaN 2n "é\n\"" (Symbol "s") inc #"a/\d"gi]))
  (test "collections"
    (snapshot {z: #[2 1], "a b": (range 3), max-len: (new Map [["k" []] [1 {}]]), bytes: (new Uint8Array [1 2])})
    (snapshot (vec (range 28))))
  (test "instances"
    (let cycle {})
    (= cycle.self [cycle])
    (snapshot [(new Point 1) (new Date 0) (new URL "http://example.com/a") (new TypeError "bad" {cause: 1})
               (Reply.ok 1) cycle (Object.create nil)])))

(test "text with \"quotes\" 😀"
  (snapshot "one line")
  (snapshot "test \"a\" 1\n\n\t| 😀\n")
  (snapshot "")
  (snapshot "space \nat an end")
  (snapshot "a\r\nb")
  (snapshot "\uD800"))
