(import [test is] from "@hql/test")
(import [greeting] from "./greeting.hql")

(test "greets the world if there is nobody"
  (is (=== (greeting []) "Hello, world!")))

(test "greets everybody by name"
  (is (=== (greeting ["Ada"]) "Hello, Ada!"))
  (is (=== (greeting ["Ada" "Alan" "Grace"]) "Hello, Ada, Alan and Grace!")))
