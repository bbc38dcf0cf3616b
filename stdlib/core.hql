; The built-in macros. All are syntax-rules, so none starts the JavaScript engine. Their
; literals are matched by spelling: a variable called default does not break a match.
;
; (%let (target value) form) holds a value for one form and opens no scope for declarations.

(export [match %match-impl match? match-all if-match when-match match-fn rewrite rewrite*
         when unless if-not when-not case condp comment dotimes
         if-let if-let as ifLet when-let when-let as whenLet if-some when-some
         -> ->> as-> some-> some->> cond-> cond->> doto
         method-call lazy-seq delay with-gensyms])

;;; Pattern matching

; The value is evaluated once. %match-scope marks what is printed as the outer IIFE.
(define-syntax match
  "(_ value clause...)
   The result of the first clause whose pattern fits the value: `(case pattern (if guard)? body...)` or
   `(default body...)`. With none, it throws."
  (syntax-rules ()
    ((_ value clause ..1)
     (%match-scope (match value) (%match-impl match clause ...)))))

; %first-match has the pattern compiler turn the clauses into tests and bindings.
(define-syntax %match-impl
  "(_ subject clause...)
   `match` on a name, for macros that evaluate the subject themselves."
  (syntax-rules ()
    ((_ subject clause ...)
     (%first-match subject (%match-clause clause) ...))))

; Gives (case direction pattern guard? result), (default result) or (invalid). The clause
; (%otherwise result) is a default that need not be reachable.
(define-syntax %match-clause
  (syntax-rules (case default %otherwise if $l $r)
    ((_ (case pattern result))                   (case $l pattern (do result)))
    ((_ (default result ..1))                    (default (do result ...)))
    ((_ (case $r pattern (if guard) result ..1)) (case $r pattern guard (do result ...)))
    ((_ (case $r pattern result ..1))            (case $r pattern (do result ...)))
    ((_ (case $l pattern (if guard) result ..1)) (case $l pattern guard (do result ...)))
    ((_ (case $l pattern result ..1))            (case $l pattern (do result ...)))
    ((_ (case pattern (if guard) result ..1))    (case $l pattern guard (do result ...)))
    ((_ (case pattern result ..1))               (case $l pattern (do result ...)))
    ((_ (%otherwise result))                     (otherwise (do result)))
    ((_ other)                                   (invalid))))

(define-syntax match?
  "(_ value direction? pattern)
   Whether the pattern fits the value."
  (syntax-rules ($l $r)
    ((_ value pattern)    (%any-match value $l pattern))
    ((_ value $l pattern) (%any-match value $l pattern))
    ((_ value $r pattern) (%any-match value $r pattern))))

(define-syntax match-all
  "(_ value direction? pattern (if guard)? body...)
   An array of the body's value for each way in which the pattern fits."
  (syntax-rules (if $l $r)
    ((_ value $r pattern (if guard) result ..1) (%every-match value $r pattern guard (do result ...)))
    ((_ value $r pattern result ..1)            (%every-match value $r pattern (do result ...)))
    ((_ value $l pattern (if guard) result ..1) (%every-match value $l pattern guard (do result ...)))
    ((_ value $l pattern result ..1)            (%every-match value $l pattern (do result ...)))
    ((_ value pattern (if guard) result ..1)    (%every-match value $l pattern guard (do result ...)))
    ((_ value pattern result ..1)               (%every-match value $l pattern (do result ...)))))

(define-syntax if-match
  "Gives then, with the pattern's names bound, if the value matches. Otherwise gives otherwise, or nil."
  (syntax-rules ()
    ((_ binding then)           (%if-match binding then nil))
    ((_ binding then otherwise) (%if-match binding then otherwise))))

(define-syntax when-match
  "Runs the body, with the pattern's names bound, if the value matches. Otherwise gives nil."
  (syntax-rules ()
    ((_ binding body ...) (%if-match binding (do body ...) nil))))

(define-syntax %if-match
  (syntax-rules ($l $r)
    ((_ [pattern value] then otherwise)    (match value (case pattern then) (%otherwise otherwise)))
    ((_ [$l pattern value] then otherwise) (match value (case pattern then) (%otherwise otherwise)))
    ((_ [$r pattern value] then otherwise) (match value (case $r pattern (do then)) (%otherwise otherwise)))
    ((_ (part ...) then otherwise)         (%if-match [part ...] then otherwise))
    ((_ binding then otherwise)            (syntax-error "expected one pattern and one value, not" binding))))

(define-syntax match-fn
  "A function that matches the array of its arguments against the clauses."
  (syntax-rules ()
    ((_ clause ..1) (fn [& args] (match args clause ...)))))

(define-syntax rewrite
  "Replaces the value by the result of the first clause that accepts it. With none, rewrites its elements or property values. What did not change is shared."
  (syntax-rules ()
    ((_ value clause ...) (%rewrite (new Rewriting value false) clause ...))))

(define-syntax rewrite*
  "Applies rewrite until the result equals the one before. It throws after 65,536 passes."
  (syntax-rules ()
    ((_ value clause ...) (%rewrite (new Rewriting value true) clause ...))))

(define-syntax %rewrite
  (syntax-rules ()
    ((_ start clause ...)
     (%let (walk start)
       (do (%while (! walk.done) (walk.advance (match walk.part clause ... (%otherwise NOT_REWRITTEN))))
           walk.part)))))

; (%view f argument… p) matches p against (f value argument…).
(define-pattern ->
  "Matches a value for which (f value) matches the pattern."
  (syntax-rules ()
    ((_ f pattern) (%view f pattern))
    ((_ other ...) (syntax-error "expected (-> function pattern), found" (-> other ...)))))

(define-pattern has
  "Matches a Map or an object that has each key, with a value that matches the pattern after it."
  (syntax-rules ()
    ((_ key-and-pattern ...) (and (? hasEntries) (%entries key-and-pattern ...)))))

(define-pattern %entries
  (syntax-rules ()
    ((_)                      _)
    ((_ key)                  (syntax-error "keys and patterns come in pairs, but no pattern follows" key))
    ((_ key pattern more ...) (and (%view entryAt key (? isEntry pattern)) (%entries more ...)))))

;;; Conditionals

(define-syntax when
  "(_ test body...)
   The body if the test is true, and otherwise `nil`."
  (syntax-rules ()
    ((_ test body ...) (if test (do body ...)))))

(define-syntax unless
  "(_ test body...)
   The body if the test is false, and otherwise `nil`."
  (syntax-rules ()
    ((_ test body ...) (if (! test) (do body ...)))))

(define-syntax when-not
  "(_ test body...)
   The same as `unless`."
  (syntax-rules ()
    ((_ test body ...) (unless test body ...))))

(define-syntax if-not
  "(_ test then otherwise?)
   `if` with the test negated."
  (syntax-rules ()
    ((_ test then)           (if (! test) then))
    ((_ test then otherwise) (if (! test) then otherwise))))

(define-syntax case
  "(_ x key result ... default?)
   The result of the first key that is `===` to `x`; else the default, or `nil`."
  (syntax-rules ()
    ((_ e clause ...) (%let (value e) (%case value clause ...)))))

(define-syntax %case
  (syntax-rules ()
    ((_ value)                     nil)
    ((_ value otherwise)           otherwise)
    ((_ value key result more ...) (if (=== value key) result (%case value more ...)))))

(define-syntax condp
  "(_ f x value result ... default?)
   The first result for which `(f value x)` is true. With none and no default, it throws."
  (syntax-rules (= === instanceof in)
    ((_ = e clause ...)          (condp === e clause ...))
    ((_ === e clause ...)        (%let (value e) (%condp === value clause ...)))
    ((_ instanceof e clause ...) (%let (value e) (%condp instanceof value clause ...)))
    ((_ in e clause ...)         (%let (value e) (%condp in value clause ...)))
    ((_ f e clause ...)          (%let (test f) (%let (value e) (%condp test value clause ...))))))

(define-syntax %condp
  (syntax-rules ()
    ((_ test value)                     (throw (new js/Error "No matching clause in condp")))
    ((_ test value otherwise)           otherwise)
    ((_ test value key result more ...) (if (test (do key) value) result (%condp test value more ...)))))

(define-syntax if-let
  "(_ [name e] then otherwise?)
   `then` with the name or pattern bound to `e`, if that is true."
  (syntax-rules ()
    ((_ binding then)           (%if-let binding then nil))
    ((_ binding then otherwise) (%if-let binding then otherwise))))

(define-syntax when-let
  "(_ [name e] body...)
   The body with the name or pattern bound to `e`, if that is true."
  (syntax-rules ()
    ((_ binding body ...) (%if-let binding (do body ...) nil))))

; Both branches see a name, but a pattern is taken apart only when there is something to take.
(define-syntax %if-let
  (syntax-rules (_)
    ((%if-let (target e) then otherwise)      (%if-let [target e] then otherwise))
    ((%if-let [_ e] then otherwise)           (if e then otherwise))
    ((%if-let [name:Symbol e] then otherwise) (%let (name e) (if name then otherwise)))
    ((%if-let [typed:Atom e] then otherwise)  (%let (value e) (%let (typed value) (if value then otherwise))))
    ((%if-let [target e] then otherwise)      (%let (value e) (if value (%let (target value) then) otherwise)))
    ((%if-let binding then otherwise)         (syntax-error "expected one name or pattern and one value, not" binding))))

(define-syntax if-some
  "(_ [name e] then otherwise?)
   As `if-let`, if `e` is anything but nil."
  (syntax-rules ()
    ((_ binding then)           (%if-some binding then nil))
    ((_ binding then otherwise) (%if-some binding then otherwise))))

(define-syntax when-some
  "(_ [name e] body...)
   As `when-let`, if `e` is anything but nil."
  (syntax-rules ()
    ((_ binding body ...) (%if-some binding (do body ...) nil))))

(define-syntax %if-some
  (syntax-rules ()
    ((_ (target e) then otherwise) (%if-some [target e] then otherwise))
    ((_ [target e] then otherwise) (%let (value e) (if (!= value nil) (%let (target value) then) otherwise)))
    ((_ binding then otherwise)    (syntax-error "expected one name or pattern and one value, not" binding))))

;;; Threading

(define-syntax ->
  "(_ x step...)
   Passes `x` through the steps, as the first operand of each."
  (syntax-rules (fn fn* async =>)
    ((_ x)                           x)
    ((_ x (fn part ...) more ...)    (-> ((fn part ...) x) more ...))
    ((_ x (=> part ...) more ...)    (-> ((=> part ...) x) more ...))
    ((_ x (fn* part ...) more ...)   (-> ((fn* part ...) x) more ...))
    ((_ x (async part ...) more ...) (-> ((async part ...) x) more ...))
    ((_ x (f arg ...) more ...)      (-> (f x arg ...) more ...))
    ((_ x f more ...)                (-> (f x) more ...))))

(define-syntax ->>
  "(_ x step...)
   Passes `x` through the steps, as the last operand of each."
  (syntax-rules (fn fn* async =>)
    ((_ x)                           x)
    ((_ x (fn part ...) more ...)    (->> ((fn part ...) x) more ...))
    ((_ x (=> part ...) more ...)    (->> ((=> part ...) x) more ...))
    ((_ x (fn* part ...) more ...)   (->> ((fn* part ...) x) more ...))
    ((_ x (async part ...) more ...) (->> ((async part ...) x) more ...))
    ((_ x (f arg ...) more ...)      (->> (f arg ... x) more ...))
    ((_ x f more ...)                (->> (f x) more ...))))

(define-syntax as->
  "(_ x name form...)
   Binds the name to `x`, and then to the value of each form in turn."
  (syntax-rules ()
    ((_ x name)               x)
    ((_ x name form more ...) (%let (name x) (as-> form name more ...)))))

(define-syntax some->
  "(_ x step...)
   As `->`, but gives `nil` as soon as a value is nil."
  (syntax-rules ()
    ((_ x step ...) (%thread-some -> x step ...))))

(define-syntax some->>
  "(_ x step...)
   As `->>`, but gives `nil` as soon as a value is nil."
  (syntax-rules ()
    ((_ x step ...) (%thread-some ->> x step ...))))

(define-syntax %thread-some
  (syntax-rules ()
    ((_ thread x) x)
    ((_ thread x step more ...)
     (%let (value x) (if (== value nil) nil (%thread-some thread (thread value step) more ...))))))

(define-syntax cond->
  "(_ x test step ...)
   As `->`, skipping each step whose test is false."
  (syntax-rules ()
    ((_ x clause ...) (%thread-if -> x clause ...))))

(define-syntax cond->>
  "(_ x test step ...)
   As `->>`, skipping each step whose test is false."
  (syntax-rules ()
    ((_ x clause ...) (%thread-if ->> x clause ...))))

(define-syntax %thread-if
  (syntax-rules ()
    ((_ thread x)      x)
    ((_ thread x test) (syntax-error "tests and steps come in pairs, but no step follows" test))
    ((_ thread x test step more ...)
     (%let (value x) (%thread-if thread (if test (thread value step) value) more ...)))))

(define-syntax doto
  "(_ x step...)
   Runs each step with `x` as its first operand, and gives `x`."
  (syntax-rules ()
    ((_ x step ...) (%let (target x) (do (-> target step) ... target)))))

;;; The rest

(define-syntax dotimes
  "(_ [i n] body...)
   (_ n body...)
   Runs the body `n` times, with `i` counting from 0."
  (syntax-rules ()
    ((_ [i n] body ...)         (for [i 0 n] body ...))
    ((_ [other ...] body ...)   (syntax-error "expected (dotimes [i n] body...) or (dotimes n body...)"))
    ((_ n body ...)             (for [_ 0 n] body ...))))

(define-syntax comment
  "(_ form...)
   `nil`. The forms are read, and not compiled."
  (syntax-rules ()
    ((_ . forms) nil)))

(define-syntax method-call
  "(_ object \"name\" arg...)
   The same as `js-call`."
  (syntax-rules ()
    ((_ part ...) (js-call part ...))))

(define-syntax lazy-seq
  "(_ body...)
   A sequence of the items of the body's value, any collection. The body runs at the first read."
  (syntax-rules ()
    ((_ body ...) (lazySeq (=> [] (do body ...))))))

(define-syntax delay
  "(_ body...)
   A value that the body computes when it is first forced."
  (syntax-rules ()
    ((_ body ...) (makeDelay (=> [] (do body ...))))))

(define-syntax with-gensyms
  "(_ [name...] body...)
   Runs the body with each name bound to a new symbol from `gensym`."
  (syntax-rules ()
    ((_ (name ...) body ...)        (with-gensyms [name ...] body ...))
    ((_ [] body ...)                (do body ...))
    ((_ [name more ...] body ...)   (%let (name (gensym 'name)) (with-gensyms [more ...] body ...)))))
