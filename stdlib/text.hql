; Printing and strings.

(export [print str strJoin split trim startsWith endsWith includes upperCase lowerCase subs
         replace replace as replace_ keyword])

(variadic fn print
  "(_ x...)
   `console.log`."
  [& xs]
  (if this?.hqlOverflow (js/console.log (.join (.map xs shown) " ")) (js/console.log ...xs))
  undefined)

; x as print shows it. Browsers and macros have no way to ask, and get it as in a sequence.
(fn shown [x]
  (let util (.?getBuiltinModule js/globalThis.process "node:util"))
  (cond
    ((=== (typeof x) "string") x)
    (util (.format util x))
    (else (itemText x 0))))

(variadic fn str
  "(_ x...)
   `String` of each, joined. `(str nil)` is `\"null\"`."
  [& xs]
  (let text "")
  (for-of [x xs] (+= text (String x)))
  text)

(fn strJoin "The items, joined as by `Array.prototype.join`. A nil `separator` is `\"\"`." [separator coll]
  (let parts (doall coll))
  (if (and (> parts.length 64) (=== (typeof parts.0) "string"))
    (joinHalves parts `${(?? separator "")}` 0 parts.length)
    (.join parts (?? separator ""))))

; V8 adds strings without copying them until the text is read, while join copies at once. The
; built-in engine copies at each addition, which halving keeps from being quadratic.
(fn joinHalves [parts separator from to]
  (when (> (- to from) 32)
    (let middle (>>> (+ from to) 1))
    (return (+ (joinHalves parts separator from middle) separator (joinHalves parts separator middle to))))
  (let text `${(?? (js-get parts from) "")}`)
  (for [i (+ from 1) to]
    (+= text `${separator}${(?? (js-get parts i) "")}`))
  text)

(fn split
  "An array of the parts between the separators, which may be a regular expression."
  [s separator] (.split s separator))

(fn trim "`s` without white space at its ends." [s] (.trim s))

(fn startsWith "Whether `s` starts with `part`." [s part] (.startsWith s part))

(fn endsWith "Whether `s` ends with `part`." [s part] (.endsWith s part))

(fn includes "Whether `part` occurs in `s`." [s part] (.includes s part))

(fn upperCase "`s` in capitals." [s] (.toUpperCase s))

(fn lowerCase "`s` in small letters." [s] (.toLowerCase s))

(fn subs
  "(_ s from to?)
   The part of `s` that its `substring` method gives."
  [s from to = nil]
  (.substring s from (?? to undefined)))

(fn replace "`s` with every `old` replaced, as by `replaceAll`." [s old replacement]
  (.replaceAll s old replacement))

(fn keyword "`(str x)` with a leading `:`." [x]
  (let text (String x))
  (if (.startsWith text ":") text (+ ":" text)))
