; @hql/test. Tests are handed to a runner, which "hqlc test", hqlc/register or the Vite plugin has put on
; the global object. Built code and those runners are of different ages, so this only ever grows:
;
;   runner.group(name, body)          calls body, now or later, to collect the group's tests
;   runner.test(name, body, timeout)  later awaits body({file, update}), which gives the count of snapshots written
;   runner.fs                         node:fs
;   runner.suite                      is the library's, for all its copies. A runner that updates may end
;                                     with suite.prune({file, update}), which gives the count of snapshots removed.

(%package ["test"]
  [test group is snapshot compiled
   assertTruthy as assert assertEqual assertEqualShowing as assert-eq assertThrows as assert-throws])

(define-syntax test
  "Defines a test, whose body may await. A map after the name may give its timeout in milliseconds."
  (syntax-rules ()
    ((_ name options:Map body ..1) (defineTest name options (async fn [] (do body ...))))
    ((_ name body ...)             (defineTest name {} (async fn [] (do body ...))))))

(define-syntax group
  "Puts the tests that the body defines under a name."
  (syntax-rules ()
    ((_ name body ...) (defineGroup name (fn [] (do body ...) undefined)))))

(define-syntax is
  "Gives true if the test is truthy. Otherwise throws an error that shows the line and the value of each operand."
  (syntax-rules ()
    ((_ test)         (%is test undefined))
    ((_ test message) (%is test message))))

(define-syntax compiled
  "The JavaScript of the forms, as a string. They are not run."
  (syntax-rules ()
    ((_ form ...) (%compiled form ...))))

(fn testRunner []
  (let runner (js-get js/globalThis (Symbol.for "hql.test")))
  (unless runner
    (throw (new Error "tests need a runner: hqlc test, Vitest with hqlc/vite, or node --import hqlc/register --test")))
  ; A path is the names of some groups and a test. A title is a path as the snapshot file spells it.
  (??= runner.suite {path: [], titles: (new Map), running: nil, stored: nil, prune: pruneSnapshots})
  runner)

(fn pathTo [suite name]
  (unless (=== (typeof name) "string")
    (throw (new TypeError `the name of a test or a group is a string, not ${(shown name)}`)))
  [...suite.path name])

(fn defineGroup [name body]
  (let runner (testRunner))
  (let suite runner.suite)
  (let path (pathTo suite name))
  (runner.group name
                (fn []
                  (let outer suite.path)
                  (= suite.path path)
                  (try (body) (finally (= suite.path outer)))))
  undefined)

(fn defineTest [name options body]
  (let runner (testRunner))
  (let suite runner.suite)
  (let title (.join (.map (pathTo suite name) quoted) " "))
  (.set suite.titles title (+ 1 (?? (.get suite.titles title) 0)))
  (runner.test name
               (async fn [host]
                 (let run {host, title, taken: []})
                 (let passed false)
                 (let written 0)
                 (= suite.running run)
                 (try
                   (await (body))
                   (= passed true)
                   (finally
                     (when (=== suite.running run) (= suite.running nil))
                     (= written (storeSnapshots run passed))))
                 written)
               (timeoutOption options))
  undefined)

(fn timeoutOption [options]
  (for-of [key (Object.keys options)]
    (unless (=== key "timeout") (throw (new TypeError `a test has no option ${key}, only timeout`))))
  (let timeout options.timeout)
  (unless (or (=== timeout undefined) (and (Number.isInteger timeout) (< 0 timeout 0x80000000)))
    (throw (new RangeError `a timeout is a whole number of milliseconds above 0, not ${(shown timeout)}`)))
  timeout)

(class AssertionError extends Error
  (getter name [] "AssertionError"))

; The stack starts where the program called caller.
(fn failTest [caller lines]
  (let error (new AssertionError (.replace (.join lines "\n") #"\n(?=.)"g "\n  ")))
  (Error.captureStackTrace?. error caller)
  (throw error))

(fn logOperand [log text value]
  (.push log {text, value})
  value)

; head is the name of the test's function or operator, if log has the operands of just that.
(fn checkIs [result log heading head message]
  (when (=== (typeof result?.then) "function")
    (failTest checkIs [heading "the test is a promise, which is always true: await it"]))
  (when result (return true))
  (let lines (if (== message nil) [heading] [heading (String message)]))
  (for-of [entry (if (=== result false) log [...log {text: "the test", value: result}])]
    (let valueText (briefText entry.value))
    (let line `${entry.text} = ${valueText}`)
    (unless (or (=== valueText entry.text) (=== (typeof entry.value) "function") (.includes lines line))
      (.push lines line)))
  (when (and head (=== log.length 2))
    (.push lines ...(comparison head log.0 log.1)))
  (failTest checkIs lines))

(fn briefText [value]
  (let lines (shownLines value 72))
  (let text (if (<= lines.length 16) (.join lines "\n") (first (shownLines value Infinity))))
  (if (<= text.length 1000) text `${(.slice text 0 300)} ...`))

; A getter or a lazy sequence may throw, which must not hide the failure that is being shown.
(fn shownLines [value width]
  (try
    (.split (dataText value {width, path: []}) "\n")
    (catch error [`#unreadable ${(quoted (String error?.message))}`])))

(fn comparison [head left right]
  (let linesOf (=> [value]
                 (cond
                   ((=== (typeof value) "string") (.map (.split value "\n") quoted))
                   ((comparedAs value) (shownLines value 0))
                   (else []))))
  (let (a (linesOf left.value), b (linesOf right.value)))
  (cond
    ((or (!== (typeof left.value) (typeof right.value)) (!== (comparedAs left.value) (comparedAs right.value))) [])
    ((and (comparedAs left.value) (=== (.join a "\n") (.join b "\n")))
     (if (.includes ["===" "==" "eq"] head) [`${head} asks whether they are one object; deep-eq compares contents`] []))
    ((and (<= a.length 1) (<= b.length 1)) [])
    (else ["" `- ${left.text}` `+ ${right.text}` "" ...(diffLines a b)])))
