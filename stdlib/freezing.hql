; What a const does to its value. The compiler wraps the parts of the initialiser that only it can
; tell apart: an import's data in spare, and an instance of an HQL class in noteInstance.

(let spared (new WeakSet))

(fn deepFreeze [value made = nil]
  (when (=== (typeof value) "object")
    (let environment js/globalThis.process?.env)
    (eachHeld value (=> [x] (and (or (isPlainData x) (.?has made x))
                                 (not (or (Object.isFrozen x) (.has spared x) (=== x environment)))
                                 (Object.freeze x)))))
  value)

(fn freezeInstance [instance]
  (deepFreeze instance #[instance]))

(fn noteInstance [instance made]
  (.add made instance)
  instance)

; Keeps any const from freezing value, and the data that it holds now.
(fn spare [value]
  (eachHeld value (=> [x] (and (if (=== x value) (not (ArrayBuffer.isView x)) (isPlainData x))
                               (not (.has spared x))
                               (.add spared x))))
  value)

; Spares what each path of keys leads to in value. It runs no getter.
(fn spareParts [value & paths]
  (for-of [path paths]
    (let part value)
    (for-of [key path]
      (let property (and part (Object.getOwnPropertyDescriptor part key)))
      (= part property?.value))
    (spare part))
  value)

; Whether x is an array or object that a literal could have made. A class's prototype is not.
(fn isPlainData [x]
  (let parent (Object.getPrototypeOf x))
  (if (Array.isArray x)
    (=== parent Array.prototype)
    (and (or (=== parent Object.prototype) (=== parent nil))
         (=== (.call Object.prototype.toString x) "[object Object]")
         (let (own (Object.getOwnPropertyDescriptor x "constructor")) (!== own?.value?.prototype x)))))

; Offers each object in value to enters, and goes on into those for which that is true. It runs no
; getter, and keeps its own stack, so that deep data cannot overflow the engine's.
(fn eachHeld [value enters]
  (let pending [value])
  (while (> pending.length 0)
    (let x (.pop pending))
    (when (and (=== (typeof x) "object") (!== x nil) (enters x))
      (for-of [key (Reflect.ownKeys x)]
        (let property (Object.getOwnPropertyDescriptor x key))
        (.push pending property?.value)))))
