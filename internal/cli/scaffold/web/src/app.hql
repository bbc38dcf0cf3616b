(import [jsx] from "@hql/jsx")
(import [useState] from "react")
(import [describe-clicks] from "./clicks.hql")

(export (fn App []
  (let [clicks set-clicks] (useState 0))
  (jsx [:main
        [:h1 "Hello from HQL"]
        [:p "Edit src/app.hql, and the count stays."]
        [:button {onClick: (fn [] (set-clicks (inc clicks)))} (describe-clicks clicks)]])))
