; A tokenizer, a parser and a type checker for a tiny ML, in which nearly every decision is a pattern.

;;; Text to tokens

(fn tokenize [text]
  (match text
    (case "" [])
    (case (str " " more) (tokenize more))
    (case (str (longest (and digits #"\d")) ..1 more) (cons (Number digits) (tokenize more)))
    (case (str (longest (and word #"[a-z]")) ..1 more) (cons word (tokenize more)))
    (case (str (and mark (| "->" "=" "+" "<" "(" ")")) more) (cons mark (tokenize more)))
    (case (str stray ..1 _) (throw (new Error `stray ${stray}`)))))

;;; Tokens to a tree

(enum Expr
  (case constant type)
  (case variable name)
  (case lambda parameter body)
  (case call callee argument)
  (case choice test yes no))

; A parser takes tokens, and gives [tree tokens-left] or nil. This pattern makes a clause read like
; a rule of the grammar: each part is a token, or (tree <- parser) for what another parser reads.
(define-pattern tokens
  (syntax-rules (<- &)
    ((_ & more)                    more)
    ((_ (tree <- parser) part ...) (-> parser [tree (tokens part ...)]))
    ((_ token part ...)            (seq token & (tokens part ...)))))

(define-pattern identifier
  (syntax-rules ()
    ((_ p) (and #"^[a-z]+$" (not (| "fun" "let" "in" "if" "then" "else")) p))))

(fn expression [input]
  (match input
    (case (tokens "fun" (identifier x) "->" (body <- expression) & more)
      [(Expr.lambda x body) more])
    (case (tokens "let" (identifier x) "=" (value <- expression) "in" (body <- expression) & more)
      [(Expr.call (Expr.lambda x body) value) more])
    (case (tokens "if" (test <- expression) "then" (yes <- expression) "else" (no <- expression) & more)
      [(Expr.choice test yes no) more])
    (case (tokens (left <- application) & more) (operators left more))
    (default nil)))

(fn operators [left input]
  (match input
    (case (tokens (and op (| "+" "<")) (right <- application) & more)
      (operators (Expr.call (Expr.call (Expr.variable op) left) right) more))
    (default [left input])))

(fn application [input]
  (when-match [(tokens (callee <- atom) & more) input]
    (loop [callee callee input more]
      (if-match [(tokens (argument <- atom) & more) input]
        (recur (Expr.call callee argument) more)
        [callee input]))))

(fn atom [input]
  (match input
    (case (tokens _:Number & more) [(Expr.constant "int") more])
    (case (tokens (| "true" "false") & more) [(Expr.constant "bool") more])
    (case (tokens (identifier x) & more) [(Expr.variable x) more])
    (case (tokens "(" (inner <- expression) ")" & more) [inner more])
    (default nil)))

(fn parse [text]
  (if-match [(tokens (tree <- expression) & (seq)) (tokenize text)]
    tree
    (throw (new Error "syntax error"))))

;;; Types: "int", "bool", [from "->" to], or a symbol for one that is not known yet

(let solutions (new Map))

(fn solved [type]
  (rewrite* type (case unknown:Symbol (?? (solutions.get unknown) unknown))))

(fn occurs? [unknown type]
  (match type
    (case [from "->" to] (or (occurs? unknown from) (occurs? unknown to)))
    (default (=== type unknown))))

(fn unify [a b]
  (match [(solved a) (solved b)]
    (case [same same] nil)
    (case #[unknown:Symbol type] (if (not (occurs? unknown type))) (solutions.set unknown type))
    (case [[from "->" to] [other-from "->" other-to]] (unify from other-from) (unify to other-to))
    (case clash (throw (new Error (.join (show clash) " is not "))))))

; If a case of Expr had no clause here, the compiler would name it.
(fn infer [e scope]
  (match e
    (case (.constant type) type)
    (case (.variable x)
      (if-match [(has x type) scope] type (throw (new Error `${x} is not defined`))))
    (case (.lambda x body)
      (let from (Symbol))
      [from "->" (infer body {...scope, [x]: from})])
    (case (.call callee argument)
      (let to (Symbol))
      (unify (infer callee scope) [(infer argument scope) "->" to])
      to)
    (case (.choice test yes no)
      (let result (infer yes scope))
      (unify (infer test scope) "bool")
      (unify result (infer no scope))
      result)))

; Writes types, and names their unknowns a, b, c and so on.
(fn show [types]
  (let letters (new Map))
  (fn text [type]
    (match type
      (case [(and from _:Array) "->" to] (str "(" (text from) ") -> " (text to)))
      (case [from "->" to] (str (text from) " -> " (text to)))
      (case (and _:Symbol (-> letters.get letter:String)) letter)
      (case _:Symbol (letters.set type (String.fromCharCode (+ 97 letters.size))) (text type))
      (default type)))
  (.map (solved types) (fn [type] (text type))))

(let built-in {"+": ["int" "->" ["int" "->" "int"]], "<": ["int" "->" ["int" "->" "bool"]]})

(for-of [program ["let double = fun n -> n + n in double 21 < 50"
                  "fun f -> fun g -> fun x -> f (g x)"
                  "fun p -> fun x -> if p x then x else 0"
                  "if 1 then 2 else 3"
                  "fun f -> f f"
                  "let x = 1 in y"
                  "(1 + 2"
                  "1 & 2"]]
  (print (.padEnd program 46) ":"
         (try (first (show [(infer (parse program) built-in)]))
              (catch problem problem.message))))
