; Markup as vectors, turned into calls of Preact's `h` at compile time:
;
;   (html [:p.note {title: "Hi"} "Hello, " [Name {user}]])
;   => (h "p" (merge {class: "note"} {title: "Hi"}) "Hello, " (h Name {user}))
;
; Users of `html` need not import `h`: a name in a template means what it means here.

(import [h] from "preact")

(fn keyword? [form]
  (and (symbol? form) (startsWith (str form) ":")))

(fn expand-element [head props children]
  (let nodes (map expand-node children))
  (match (and (keyword? head) (split (name head) "."))
    (case [tag] `(h ~tag ~props ~@nodes))
    (case [tag & classes] `(h ~tag (merge {class: ~(strJoin " " classes)} ~props) ~@nodes))
    (default `(h ~head ~props ~@nodes))))

(fn expand-node [form]
  (match (and (vector? form) form)
    (case [head (? map? props) & children] (expand-element head props children))
    (case [head & children] (expand-element head nil children))
    (default form)))

(export (macro html [form] (expand-node form)))
