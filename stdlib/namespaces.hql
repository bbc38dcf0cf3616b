; Namespaces as values, whose members are looked up only when the program runs.

(let namespaceViews (new WeakMap))

; A namespace as HQL sees it: it answers to HQL names, and hides what the module exports only
; for the sake of its macros.
(fn hqlNamespace [module]
  (unless (.has namespaceViews module)
    (let shown (Object.create nil))
    (let bySpelling (new Map))
    (for-of [key (Object.keys module)]
      (unless (.startsWith key "hql$")
        (Object.defineProperty shown key {enumerable: true, get: (=> [] (js-get module key))})
        (when (or (=== key (asciiSpelling key)) (not (.has bySpelling (asciiSpelling key))))
          (.set bySpelling (asciiSpelling key) key))))
    (Object.defineProperty shown Symbol.toStringTag {value: "Module"})
    (let exportFor (=> [key] (if (or (in key shown) (!== (typeof key) "string")) key (?? (spelledAs key bySpelling) key))))
    (.set namespaceViews module
          (new Proxy (Object.freeze shown) {get: (=> [target key] (js-get target (exportFor key)))
                                            has: (=> [target key] (in (exportFor key) target))})))
  (.get namespaceViews module))

(fn jsonNamespace [module]
  (let value module.default)
  {...(when (isObject value) value), default: value})

; The export that is the JavaScript spelling of an HQL name, if there is one. This mirrors
; core.Spelling, and TestNamespaceViewSpellsAsTheCompilerDoes holds the two together.
(fn spelledAs [name bySpelling]
  (let reserved (+ "arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|"
                   "eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|"
                   "let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|"
                   "try|typeof|var|void|while|with|yield"))
  (let mayGetPrefix (.test (new RegExp `^[\\d\\x80-\\uffff]|^(?:${reserved})$`) name))
  (?? (.get bySpelling (asciiSpelling name))
      (when mayGetPrefix (.get bySpelling (+ "_" (asciiSpelling name))))))

; The compiler keeps the letters of every script. Escaping those too, in a name and in an export
; alike, compares the two with no table of Unicode, which engines have in other versions.
(fn asciiSpelling [name]
  (let words {"-": "_", "?": "_QMARK_", "!": "_BANG_", "*": "_STAR_"})
  (.replace name (new RegExp "[^\\w$]" "gu")
            (=> [c] (?? (js-get words c) `_x${(.toUpperCase (.toString (.codePointAt c 0) 16))}_`))))
