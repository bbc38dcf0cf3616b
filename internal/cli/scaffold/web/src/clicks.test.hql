(import [test is] from "@hql/test")
(import [describe-clicks] from "./clicks.hql")

(test "counts clicks in words"
  (is (=== (describe-clicks 1) "Clicked once"))
  (is (=== (describe-clicks 3) "Clicked 3 times")))
