; Printing and strings.

(export [print str strJoin split trim startsWith endsWith includes upperCase lowerCase subs
         replace replace as replace_ keyword])

(fn print [& xs]
  (js/console.log ...xs)
  undefined)

(fn str [& xs]
  (let text "")
  (for-of [x xs] (+= text (String x)))
  text)

(fn strJoin [separator coll]
  (.join (vec coll) (?? separator "")))

(fn split [s separator] (.split s separator))

(fn trim [s] (.trim s))

(fn startsWith [s part] (.startsWith s part))

(fn endsWith [s part] (.endsWith s part))

(fn includes [s part] (.includes s part))

(fn upperCase [s] (.toUpperCase s))

(fn lowerCase [s] (.toLowerCase s))

(fn subs [s from to = nil]
  (.substring s from (?? to undefined)))

(fn replace [s old replacement]
  (.replaceAll s old replacement))

(fn keyword [x]
  (let text (String x))
  (if (.startsWith text ":") text (+ ":" text)))
