; Annotated code that is right. None of it may be faulted.

(import [area-of Id Option Point Shape Wind] from "./shapes.hql")
(import type [IncomingMessage ServerResponse] from "node:http")
(import [useState] from "react")
(import [jsx] from "@hql/jsx")

(interface User {name: string, age?: number, boss: User | null, role: (| "admin" "guest"), tags: string[]})
(type Action (| {kind: "add", text: string} {kind: "drop", index: number}))
(type Tree<T> {value: T, children: Tree<T>[]})

(fn boss-of [user:User] -> string
  (cond
    ((nil? user.boss) "nobody")
    ((and user.boss.age (> user.boss.age 60)) (upperCase user.boss.name))
    (else (or user.boss.boss?.name user.boss.name))))
(fn age-of [user:User] -> number (if-let [age user.age] age 0))
(fn next-age [user:User] -> number (if-some [age user.age] (+ age 1) (?? user.age 0)))
(fn top [user:User] -> User (loop [u user] (if u.boss (recur u.boss) u)))
(fn guard [user:User?] -> string
  (unless user (return ""))
  (when (isNil user.age) (throw (new Error "no age")))
  (str user.name (.toFixed user.age) (some-> user.boss .-name .trim)))
(fn adults [users:User[]] -> string[]
  (->> users (filter (fn [u] (>= (age-of u) 18))) (map :name) (sort) (vec)))
(fn guests [names:string[]] -> User[] (.map names (fn [name] {name, boss: nil, role: "guest", tags: []})))
(fn promoted [user:User] -> User {...user, role: "admin"})
(fn blank [] -> User
  (let user:User {name: "", boss: nil, role: "guest", tags: []})
  user)
(fn by-name [users:User[]] -> Map<string, User> (new Map (map (fn [u] [u.name u]) users)))
(fn older [users:Map<string, User> name:string] -> number (age-of (.get users name)))

(fn step [items:string[] action:Action] -> string[]
  (case action.kind
    "add" [...items action.text]
    "drop" (.toSpliced items action.index 1)))
(fn size [action:Action] -> number
  (switch action.kind (case "add" action.text.length) (case "drop" action.index)))
(fn describe [action:Action] -> string
  (match action (case {kind: "add", text} (.trim text)) (case {index} (.toFixed index))))
(fn text-of [x:(string | number | string[])] -> string
  (cond ((string? x) x) ((array? x) (.join x "")) ((number? x) (.toFixed x))))
(fn message [problem:unknown] -> string (if (instanceof problem Error) problem.message (str problem)))
(fn perimeter [shape:Shape] -> number (match shape (case (.circle r) (* 2 Math.PI r)) (case (.square s) (* 4 s))))
(fn turn [wind:Wind] -> Wind (match wind (case .north .south) (case .south .north)))

(fn map-option<A, B> [option:Option<A> f:(a:A)=>B] -> Option<B>
  (match option (case (.some value) (Option.some (f value))) (case (.none) (Option.none))))
(fn* walk<T> [tree:Tree<T>] -> Iterable<T>
  (yield tree.value)
  (for [child tree.children] (yield* (walk child))))
(fn largest<T extends {size: number}> [items:T[]] -> T
  (var best (first items))
  (for [item items] (when (> item.size best.size) (= best item)))
  best)
(fn values-of<T> [trees:Tree<T>[]] -> T[] (vec (map (fn [tree] tree.value) trees)))
(fn pair<T> [items:T[]] -> [T T] [(first items) (last items)])
(async fn retry<T> [task:()=>Promise<T> times:number = 3] -> Promise<T>
  (try (await (task)) (catch e (if (> times 0) (await (retry task (- times 1))) (throw e)))))
(fn sum [& numbers:number[]] -> number
  (loop [i:number 0 total:number 0] (if (< i numbers.length) (recur (+ i 1) (+ total (get numbers i))) total)))
(fn adder [n:number] :(m:number)=>number (fn [m] (+ n m)))
(fn fail [why:string] -> never (throw (new Error why)))
(fn log-all [lines:string[]] -> undefined (for [line lines] (print line)) undefined)
(fn word? [x:unknown] -> "x is string" (string? x))
(fn-overload twice "x: string" :string)
(fn-overload twice "x: number" :number)
(fn twice [x] (+ x x))

(class Cache<K, V>
  (let entries:Map<K, V> (new Map))
  (var latest:V|null nil)
  (var hits 0)
  (constructor [limit:number = 10] (= this.limit limit) (= this.timer nil))
  (fn lookup [key:K make:()=>V] -> V
    (unless (.has this.entries key) (.set this.entries key (make)))
    (+= this.hits 1)
    (= this.timer (setTimeout (fn [] (.delete this.entries key)) this.limit))
    (= this.latest (.get this.entries key)))
  (static fn of<V> [] -> Cache<string, V> (new Cache)))

(fn handle [request:IncomingMessage response:ServerResponse] -> void
  (= response.statusCode 200)
  (response.end (?? request.url "/")))
(fn Greeting [{name age = 0} :User]
  (let [note set-note] (useState<string|null> nil))
  (jsx [:p {onClick: (fn [] (set-note name))} note (.toFixed age)]))

(var selected:User|null nil)
(let ada:User {name: "Ada", boss: nil, role: "admin", tags: []})
(let ids:Id[] [1 "b"])
(let origin:Point {x: 0, y: 0})
(= selected (blank))
(print selected.name (age-of ada) (sum 1 ...[2 3]) (.trim (twice "a")) ((adder 1) 2) (area-of (Shape.square origin.x)) (map str ids))
(print (map-option (Option.some 1) (fn [n] (.toFixed n))) (reduce sum 0 (map age-of [ada])))
