; The built-in packages, imported as "@hql/NAME".

(%package ["string"]
  [split stringJoin as join trim upperCase as upper-case lowerCase as lower-case
   startsWith as starts-with? endsWith as ends-with? replaceFirst as replace])

(fn stringJoin "The items, joined as by `Array.prototype.join`." [coll separator]
  (.join (vec coll) separator))

(fn replaceFirst "`s` with the first `old` replaced, as by its `replace` method." [s old replacement]
  (.replace s old replacement))

(%package ["math"]
  [abs mathFloor as floor mathCeil as ceil mathRound as round min max mathPow as pow mathSqrt as sqrt])

(let mathFloor
  "(_ x)
   `Math.floor`."
  Math.floor)

(let mathCeil
  "(_ x)
   `Math.ceil`."
  Math.ceil)

(let mathRound
  "(_ x)
   `Math.round`."
  Math.round)

(let mathPow
  "(_ base exponent)
   `Math.pow`."
  Math.pow)

(let mathSqrt
  "(_ x)
   `Math.sqrt`."
  Math.sqrt)

(%package ["date"]
  [dateNow as now dateParse as parse dateFormat as format dateAdd as add dateDiff as diff])

(fn dateNow "The time, in milliseconds since 1970." [] (.now Date))

(fn dateParse "The time that `text` gives, as by `Date.parse`." [text] (Date.parse text))

(fn dateFormat "The time in the form of ISO 8601, in UTC." [time] (.toISOString (new Date time)))

(fn dateAdd "The time that many milliseconds later." [time milliseconds] (+ time milliseconds))

(fn dateDiff "The milliseconds from `b` to `a`." [a b] (- a b))

(%package ["assert"]
  [assertTruthy as assert assertEqual assertEqualShowing as assert-eq assertThrows as assert-throws])

(fn assertTruthy
  "(_ x message?)
   `true` if `x` is truthy, and otherwise throws an `Error`."
  [x message]
  (if x true (failAssertion message "")))

(fn assertEqual
  "(_ actual expected message?)
   `true` if the two are `deepEq`, and otherwise throws an `Error`."
  [actual expected message]
  (assertTruthy (deepEq actual expected) message))

(fn assertEqualShowing
  "(_ actual expected message?)
   As `assertEqual`, and the error shows both values as `print` does."
  [actual expected message]
  (or (deepEq actual expected)
      (failAssertion message (str " - Expected: " (shown expected) ", Actual: " (shown actual)))))

(fn assertThrows
  "(_ f message?)
   `true` if `(f)` throws, and otherwise throws an `Error`."
  [f message]
  (checkFunction "assert-throws" f)
  (try (f) (catch (return true)))
  (failAssertion message ""))

(fn failAssertion [message detail]
  (throw (new Error (str (?? message "Assertion failed") detail))))

(%package ["fs"]
  [readFile as read writeFile as write removeFile as remove fileExists as exists?])

; Fetched at each call, so that the library imports nothing and loads in a browser.
(fn fileSystem []
  (js/process.getBuiltinModule "node:fs"))

(async fn readFile "A promise of the text of a UTF-8 file." [path] (.readFileSync (fileSystem) path "utf8"))

(async fn writeFile
  "Replaces the text of a file, and gives a promise."
  [path text] (.writeFileSync (fileSystem) path text "utf8"))

(async fn removeFile "Deletes a file, and gives a promise." [path] (.unlinkSync (fileSystem) path))

(fn fileExists "Whether there is a file or folder at `path`." [path] (.existsSync (fileSystem) path))

(%package ["http"]
  [httpRequest as request httpGet as get httpPost as post])

(fn httpRequest
  "(_ url options?)
   `fetch`: a promise of the response."
  [url options] (js/fetch url options))

(fn httpGet "A promise of the response to a GET." [url] (js/fetch url))

(fn httpPost
  "A promise of the response to a POST of `body`."
  [url body] (js/fetch url {method: "POST", body: body}))
