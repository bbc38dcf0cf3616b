; Each line with a comment has one error: at that text, with the words after the colon in its message.

(import [area-of head Point Shape span Wind Words arrow] from "./shapes.hql")
(import fs from "node:fs")
(import [basename] from "node:path")
(import [useState] from "react")
(import [useStait] from "react") ; useStait: useState

(fn add-up [a:number b:number] -> number (+ a b))
(add-up 1 "2") ; "2": 'string' is not assignable
(add-up nil 2) ; nil: 'null'
(add-up (str 1) 2) ; (str 1): 'string'
(add-up (if (> (Math.random) 0.5) 1) 2) ; (if (> (Math.random) 0.5) 1): null
(print "é😀" (area-of 1)) ; 1: Shape
(area-of "circle") ; "circle": Shape
(Shape.circle "1") ; "1": 'string'
(arrow "east") ; "east": Wind
(head [1]) ; head: Expected 2 arguments
(span 1 "2") ; "2": 'string'
(print (Math.flor 1.5)) ; flor: 'floor'
(.toUpperCas "a") ; toUpperCas: 'toUpperCase'
(JSON.parse) ; (JSON.parse): Expected 1-2 arguments
(let names ["a"])
(.psuh names "b") ; psuh: 'string[]'
(print names.lenght) ; lenght: 'length'
(.map names (fn [name] (name.trimm))) ; trimm: 'trim'
(print (map (fn [name] (.toFixed name)) names)) ; toFixed: 'string'
(span (map upperCase names)) ; (map upperCase names): 'Seq<string>'
(for [name names] (print name.size)) ; size: 'string'
(upperCase 1) ; 1: 'number'
(basename 42) ; 42: 'number'
(fs.readFileSinc "a") ; readFileSinc: readFileSync
(fs.rmSync "a" {recursiv: true}) ; recursiv: 'recursive'
(let [count set-count] (useState 0))
(set-count (str count)) ; (str count): 'string'
(let origin:Point {x: 0, y: "0"}) ; y: 'string'
(let size:number "big") ; "big": 'string'
(let unknown:Pont nil) ; Pont: 'Pont'
(= origin.x "1") ; (= origin.x "1"): 'string'
(print origin.z) ; z: 'Point'
(fn name-of [p:Point] -> string p.x) ; p.x: 'number'
(fn sign [n:number] -> string (when (< n 0) "-")) ; (when (< n 0) "-"): 'null'
(fn early [n:number] -> string (str (or n (return 0)))) ; 0: 'number'
(fn size-of [the-text:string|null] the-text.length) ; the-text.length: 'the-text' is possibly 'null'
(fn radius [shape:Shape] shape.values.radius) ; radius: 'radius'
(fn easterly? [wind:Wind] (=== wind "east")) ; (=== wind "east"): no overlap
(fn measure [shape:Shape] (match shape (case (.circle r) (.trim r)) (default 0))) ; trim: 'number'
(fn twice [text:string] (* 2 text)) ; text: arithmetic
(class my-counter (fn step [] 1))
(.stpe (new my-counter)) ; stpe: 'my-counter'
(.push (new Words "w") 1) ; 1: 'number'
(.set (new Map<string, number>) "a" "b") ; "b": 'string'
(declare BUILD number)
(.trim BUILD) ; trim: 'number'
; hqlc-ignore type-error
(add-up "silenced" 2)
