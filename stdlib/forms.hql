; Code as data. In a program that is plain arrays and strings. In compile-time code it is forms,
; which the compiler makes and offers through the global $compiler.

(export [list isList isList as list? isVector isVector as vector? isMap isMap as map?
         isSymbol isSymbol as symbol? nameOf as name toSymbol as symbol gensym
         formFirst as %first formNth as %nth formRest as %rest formLength as %length formIsEmpty as %empty?
         evaluate as %eval macroexpandOnce as %macroexpand-1 macroexpandAll as %macroexpand-all])

(let FORM_KIND (Symbol.for "hql.form"))

; "list", "vector", "symbol" or "opaque" for the forms that are not plain JavaScript values.
(fn formKind [x]
  (if (== x nil) undefined (js-get x FORM_KIND)))

(fn isListForm [x] (%phase false (=== (formKind x) "list")))

(fn isSymbolForm [x] (%phase false (=== (formKind x) "symbol")))

(fn isAtom [x]
  (or (!== (typeof x) "object")
      (=== x nil)
      (%phase false (and (not (Array.isArray x)) (!== (formKind x) undefined)))))

(variadic fn list
  "(_ x...)
   An array of the operands. In a macro body, a list form."
  [& xs] (%phase xs (js/$compiler.list xs)))

(fn isList
  "Whether `x` is an array or a sequence. In a macro body, a vector form is not a list."
  [x] (or (%phase (Array.isArray x) (isListForm x)) (isSeq x)))

(fn isVector
  "Whether `x` is an array. In a macro body, a list form is not a vector."
  [x] (%phase (Array.isArray x) (and (Array.isArray x) (not (isListForm x)))))

(fn isMap "Whether `x` is an object, and not an array, Map, Set or sequence: what `{...}` makes." [x]
  (not (or (isAtom x) (Array.isArray x) (instanceof x Map) (instanceof x Set) (isSeq x))))

(fn isSymbol
  "Whether `x` is a JavaScript symbol. In a macro body, whether it is a symbol form."
  [x] (%phase (=== (typeof x) "symbol") (isSymbolForm x)))

(fn nameOf "`(str x)` without a leading `:`. `(name nil)` is `nil`." [x]
  (when (== x nil) (return nil))
  (let text (String x))
  (if (.startsWith text ":") (.slice text 1) text))

(fn toSymbol "In a macro body, the symbol with this name. In a program, the name as a string." [text]
  (%phase (String text) (js/$compiler.symbol (String text))))

(let gensyms {count: 0})

(fn gensym
  "(_ prefix?)
   In a macro body, a symbol that no other code can name. In a program, a new string."
  [prefix = "g"]
  (%phase `${prefix}_${(+= gensyms.count 1)}` (js/$compiler.gensym (nameOf (?? prefix "g")))))

(fn formFirst "The first item of a form, or `nil` if it has none." [x] (formNth x 0))

(fn formNth "Item `i` of a form, or `nil` if it has none." [x i]
  (cond
    ((or (isAtom x) (not (Number.isInteger i)) (< i 0)) nil)
    ((Array.isArray x) (?? (js-get x i) nil))
    (else (?? (nth x i nil) nil))))

(fn formRest "The items of a form after the first, as a list." [x]
  (let items (if (isAtom x) [] (splicedItems x)))
  (%phase (.slice items 1) (js/$compiler.rest items)))

(fn formLength "The number of items of a form; 0 for an atom." [x]
  (cond
    ((isAtom x) 0)
    ((Array.isArray x) x.length)
    (else (count x))))

(fn formIsEmpty "Whether a form has no items." [x]
  (cond
    ((isAtom x) true)
    ((Array.isArray x) (=== x.length 0))
    (else (isEmpty x))))

(fn evaluate "In a macro body, compiles `form` and gives its value." [form]
  (%phase (compileTimeOnly "%eval") (js/$compiler.evaluate form)))

(fn macroexpandOnce "In a macro body, `form` with the macro call at its head expanded once." [form]
  (%phase (compileTimeOnly "%macroexpand-1") (js/$compiler.expandOnce form)))

(fn macroexpandAll "In a macro body, `form` with all its macro calls expanded." [form]
  (%phase (compileTimeOnly "%macroexpand-all") (js/$compiler.expandAll form)))

(fn compileTimeOnly [name]
  (throw (new Error `${name} exists only at compile time`)))

; What ~@ puts in its place.
(fn splicedItems [coll]
  (cond
    ((Array.isArray coll) coll)
    ((%phase false coll?.listForm) coll.listForm)
    (else (vec coll))))

; A quoted form in compile-time code.
(fn instantiate [module template holes]
  (%phase (compileTimeOnly "a template") (js/$compiler.instantiate module template holes)))
