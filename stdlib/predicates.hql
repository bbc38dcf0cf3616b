; Tests of one value. Those that also know forms, such as isMap and isSymbol, are in forms.hql.

(export [isNil isNil as nil? isSome isSome as notNil isNull isUndefined isDefined
         isString isString as string? isNumber isNumber as number? isBoolean isBoolean as boolean?
         isFunction isFunction as fn? isArray isArray as array? isObject isObject as object? isSet
         isInt isFloat isEven isEven as even? isOdd isOdd as odd?
         isZero isZero as zero? isPositive isPositive as pos? isNegative isNegative as neg? isKeyword])

(fn isNil [x] (== x nil))

(fn isSome [x] (!= x nil))

(fn isNull [x] (=== x nil))

(fn isUndefined [x] (=== x undefined))

(fn isDefined [x] (!== x undefined))

(fn isString [x] (=== (typeof x) "string"))

(fn isNumber [x] (=== (typeof x) "number"))

(fn isBoolean [x] (=== (typeof x) "boolean"))

(fn isFunction [x] (=== (typeof x) "function"))

(fn isArray [x] (Array.isArray x))

(fn isObject [x] (and (=== (typeof x) "object") (!== x nil) (not (Array.isArray x))))

(fn isSet [x] (instanceof x Set))

(fn isInt [x] (Number.isInteger x))

(fn isFloat [x] (and (=== (typeof x) "number") (not (Number.isInteger x))))

(fn isEven [x] (=== (% x 2) 0))

(fn isOdd [x] (!== (% x 2) 0))

(fn isZero [x] (=== x 0))

(fn isPositive [x] (> x 0))

(fn isNegative [x] (< x 0))

(fn isKeyword [x] (and (=== (typeof x) "string") (.startsWith x ":")))
