; What compiled code calls on when a core form cannot be settled until the program runs.

; (h x), where h may be a collection.
(fn callOrLookUp [h x]
  (cond
    ((=== (typeof h) "function") (h x))
    ((instanceof h Map) (.get h x))
    ((instanceof h Set) (js-get [...h] x))
    ((or (=== (typeof h) "string") (and (=== (typeof h) "object") (!== h nil))) (js-get h x))
    (else (throw (new TypeError `${(String h)} is not a function or a collection`)))))

; A step .key with no arguments. nextKey is the step after it, if there is one.
(fn readOrCall [receiver key nextKey = undefined]
  (let member (js-get receiver key))
  (if (=== (typeof member) "function") (callIfFunction receiver member nextKey) member))

(fn callIfFunction [receiver member nextKey = undefined]
  (if (or (!== (typeof member) "function")
          (=== nextKey "call") (=== nextKey "apply") (=== nextKey "bind")
          (and (!== nextKey undefined) (in nextKey member) (not (in nextKey Function.prototype))))
    member
    (Reflect.apply member receiver [])))

; What (for [t x] ...) walks.
(fn loopItems [x]
  (cond
    ((=== (typeof x) "number") (countUp x))
    ((and (!= x nil) (=== (typeof (js-get x Symbol.iterator)) "function")) x)
    (else [])))

; Engines inline an iterator like this one, which they do not do for a generator.
(fn countUp [end]
  (let i -1)
  {[Symbol.iterator]: (fn [] this)
   next: (=> [] {value: (+= i 1), done: (not (< i end))})})

; The value of a const. It keeps its own stack, so that deep data cannot overflow the engine's.
(fn deepFreeze [value]
  (let pending [value])
  (while (> pending.length 0)
    (let x (.pop pending))
    (when (and (=== (typeof x) "object")
               (not (Object.isFrozen x))
               (or (Array.isArray x) (=== (.call Object.prototype.toString x) "[object Object]"))
               (%phase true (not (formKind x))))
      (for-of [key (Reflect.ownKeys (Object.freeze x))]
        (.push pending (.-value (Object.getOwnPropertyDescriptor x key))))))
  value)

(let namespaceViews (new WeakMap))

; A namespace as HQL sees it: it answers to HQL names, and hides what the module exports only
; for the sake of its macros.
(fn hqlNamespace [module]
  (unless (.has namespaceViews module)
    (let keys (.filter (Object.keys module) (=> [key] (not (.startsWith key "hql$")))))
    (let shown (Object.create nil))
    (for-of [key keys]
      (Object.defineProperty shown key {enumerable: true, get: (=> [] (js-get module key))}))
    (Object.defineProperty shown Symbol.toStringTag {value: "Module"})
    (let exportFor (=> [key] (if (or (in key shown) (!== (typeof key) "string")) key (javaScriptSpelling key))))
    (.set namespaceViews module
          (new Proxy (Object.freeze shown) {get: (=> [target key] (js-get target (exportFor key)))
                                            has: (=> [target key] (in (exportFor key) target))})))
  (.get namespaceViews module))

(fn jsonNamespace [module]
  (let value module.default)
  {...(when (isObject value) value), default: value})

(fn javaScriptSpelling [name]
  (let words {"-": "_", "?": "_QMARK_", "!": "_BANG_", "*": "_STAR_"})
  (let spelled (.replace name (new RegExp "[^\\w$\\u0080-\\uffff]" "g")
                         (=> [c] (?? (js-get words c) `_x${(.toUpperCase (.toString (.charCodeAt c 0) 16))}_`))))
  (if (or (=== spelled name) (.test (new RegExp "^\\d") spelled)) (+ "_" spelled) spelled))
