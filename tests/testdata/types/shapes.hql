(type Id "Names a row." (| string number))
(export (interface Point {x: number, y: number, tag-name?: string}))
(export (enum Shape "A figure." (case circle radius:number) (case square side:number)))
(export (enum Option<T> (case some value:T) (case none)))
(export (enum Wind (case north) (case south)))

(export (fn area-of "The area." [shape:Shape] -> number
  (cond
    ((shape.is "circle") (* Math.PI shape.values.radius shape.values.radius))
    ((=== shape.type "square") (** shape.values.side 2)))))

(export (fn arrow [wind:Wind] :string (case wind Wind.north "^" Wind.south "v")))
(export (fn head<T> [items:T[] fallback:T] -> T (?? (first items) fallback)))
(export (fn span ([to:number] :number to) ([from:number to:number] :number (- to from))))
(export (fn brew {cups: 1, milk: false} [cups milk]))
(export (fn show [id:Id] -> string (match id (case _:String (id.toUpperCase)) (default (id.toFixed 0)))))
(export (async fn norm [{x y}:Point scale:number?] -> number (* (Math.hypot x y) (?? scale 1))))
(export (fn evens [limit:Int] -> Seq<Int> (filter even? (range limit))))
(export (fn plain [a b = 1] [a b]))
(export (const LIMIT "The most." 42))
(export (let settings {sizes: [1 2], name: "a"}))

(class Stack<T>
  (var items:T[] [])
  (#pushes 0)
  (constructor [label:string] (= this.label label))
  (fn push "Adds one." [item:T] -> void (+= this.#pushes 1) (.push this.items item))
  (getter size [] :number this.items.length))
(export (class Words extends Stack<string>))
(export default (fn [flag:boolean] flag))
