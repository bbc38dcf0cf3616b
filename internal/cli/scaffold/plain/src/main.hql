(import [greeting] from "./greeting.hql")

(print (greeting (.slice process.argv 2)))
