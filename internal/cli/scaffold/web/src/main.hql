(import [jsx] from "@hql/jsx")
(import [createRoot] from "react-dom/client")
(import [App] from "./app.hql")

(when-let [element (document.getElementById "app")]
  (.render (createRoot element) (jsx [App])))
