; Tests of one value. Those that also know forms, such as isMap and isSymbol, are in forms.hql.

(export [isNil isNil as nil? isSome isSome as notNil isNull isUndefined isDefined
         isString isString as string? isNumber isNumber as number? isBoolean isBoolean as boolean?
         isFunction isFunction as fn? isArray isArray as array? isObject isObject as object? isSet
         isInt isFloat isEven isEven as even? isOdd isOdd as odd?
         isZero isZero as zero? isPositive isPositive as pos? isNegative isNegative as neg? isKeyword])

(fn isNil "Whether `x` is `null` or `undefined`." [x] (== x nil))

(fn isSome "Whether `x` is anything but nil." [x] (!= x nil))

(fn isNull "Whether `x` is `null`." [x] (=== x nil))

(fn isUndefined "Whether `x` is `undefined`." [x] (=== x undefined))

(fn isDefined "Whether `x` is anything but `undefined`." [x] (!== x undefined))

(fn isString "Whether `x` is a string." [x] (=== (typeof x) "string"))

(fn isNumber "Whether `x` is a number." [x] (=== (typeof x) "number"))

(fn isBoolean "Whether `x` is `true` or `false`." [x] (=== (typeof x) "boolean"))

(fn isFunction "Whether `x` is a function." [x] (=== (typeof x) "function"))

(fn isArray "Whether `x` is an array." [x] (Array.isArray x))

(fn isObject
  "Whether `x` is an object, and not an array, a function or `null`."
  [x] (and (=== (typeof x) "object") (!== x nil) (not (Array.isArray x))))

(fn isSet "Whether `x` is a Set." [x] (instanceof x Set))

(fn isInt "Whether `x` is a number that is an integer." [x] (Number.isInteger x))

(fn isFloat
  "Whether `x` is a number that is no integer."
  [x] (and (=== (typeof x) "number") (not (Number.isInteger x))))

(fn isEven "Whether `x % 2` is zero." [x] (=== (% x 2) 0))

(fn isOdd "Whether `x % 2` is not zero." [x] (!== (% x 2) 0))

(fn isZero "`x === 0`." [x] (=== x 0))

(fn isPositive "`x > 0`." [x] (> x 0))

(fn isNegative "`x < 0`." [x] (< x 0))

(fn isKeyword
  "Whether `x` is a string that starts with `:`. The literal `:k` is just `\"k\"`."
  [x] (and (=== (typeof x) "string") (.startsWith x ":")))
