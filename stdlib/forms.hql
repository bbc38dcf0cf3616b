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

(fn list [& xs] (%phase xs (js/$compiler.list xs)))

(fn isList [x] (or (%phase (Array.isArray x) (isListForm x)) (isSeq x)))

(fn isVector [x] (%phase (Array.isArray x) (and (Array.isArray x) (not (isListForm x)))))

(fn isMap [x]
  (not (or (isAtom x) (Array.isArray x) (instanceof x Map) (instanceof x Set) (isSeq x))))

(fn isSymbol [x] (%phase (=== (typeof x) "symbol") (isSymbolForm x)))

(fn nameOf [x]
  (when (== x nil) (return nil))
  (let text (String x))
  (if (.startsWith text ":") (.slice text 1) text))

(fn toSymbol [text]
  (%phase (String text) (js/$compiler.symbol (String text))))

(let gensyms {count: 0})

(fn gensym [prefix = "g"]
  (%phase `${prefix}_${(+= gensyms.count 1)}` (js/$compiler.gensym (nameOf (?? prefix "g")))))

(fn formFirst [x] (formNth x 0))

(fn formNth [x i]
  (cond
    ((or (isAtom x) (not (Number.isInteger i)) (< i 0)) nil)
    ((Array.isArray x) (?? (js-get x i) nil))
    (else (?? (nth x i nil) nil))))

(fn formRest [x]
  (let items (if (isAtom x) [] (splicedItems x)))
  (%phase (.slice items 1) (js/$compiler.rest items)))

(fn formLength [x]
  (cond
    ((isAtom x) 0)
    ((Array.isArray x) x.length)
    (else (count x))))

(fn formIsEmpty [x]
  (cond
    ((isAtom x) true)
    ((Array.isArray x) (=== x.length 0))
    (else (isEmpty x))))

(fn evaluate [form]
  (%phase (compileTimeOnly "%eval") (js/$compiler.evaluate form)))

(fn macroexpandOnce [form]
  (%phase (compileTimeOnly "%macroexpand-1") (js/$compiler.expandOnce form)))

(fn macroexpandAll [form]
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
