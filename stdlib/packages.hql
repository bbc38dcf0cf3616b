; The built-in packages, imported as "@hql/NAME".

(%package ["string"]
  [split stringJoin as join trim upperCase as upper-case lowerCase as lower-case
   startsWith as starts-with? endsWith as ends-with? replaceFirst as replace])

(fn stringJoin [coll separator]
  (.join (vec coll) separator))

(fn replaceFirst [s old replacement]
  (.replace s old replacement))

(%package ["math"]
  [abs mathFloor as floor mathCeil as ceil mathRound as round min max mathPow as pow mathSqrt as sqrt])

(let mathFloor Math.floor)

(let mathCeil Math.ceil)

(let mathRound Math.round)

(let mathPow Math.pow)

(let mathSqrt Math.sqrt)

(%package ["date"]
  [dateNow as now dateParse as parse dateFormat as format dateAdd as add dateDiff as diff])

(fn dateNow [] (.now Date))

(fn dateParse [text] (Date.parse text))

(fn dateFormat [time] (.toISOString (new Date time)))

(fn dateAdd [time milliseconds] (+ time milliseconds))

(fn dateDiff [a b] (- a b))

(%package ["assert" "test"]
  [assertTruthy as assert assertEqual assertEqualShowing as assert-eq assertThrows as assert-throws])

(fn assertTruthy [x message]
  (if x true (failAssertion message "")))

(fn assertEqual [actual expected message]
  (assertTruthy (deepEq actual expected) message))

(fn assertEqualShowing [actual expected message]
  (or (deepEq actual expected)
      (failAssertion message (str " - Expected: " expected ", Actual: " actual))))

(fn assertThrows [f message]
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

(async fn readFile [path] (.readFileSync (fileSystem) path "utf8"))

(async fn writeFile [path text] (.writeFileSync (fileSystem) path text "utf8"))

(async fn removeFile [path] (.unlinkSync (fileSystem) path))

(fn fileExists [path] (.existsSync (fileSystem) path))

(%package ["http"]
  [httpRequest as request httpGet as get httpPost as post])

(fn httpRequest [url options] (js/fetch url options))

(fn httpGet [url] (js/fetch url))

(fn httpPost [url body] (js/fetch url {method: "POST", body: body}))
