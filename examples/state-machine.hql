; A small language for state machines, made of two syntax-rules macros.
; A machine becomes a class whose `send` is plain conditionals: nothing is interpreted at run time.

(define-syntax define-machine
  (syntax-rules (state)
    ((_ name {field: initial ...}
        (state start start-rule ...)
        (state other other-rule ...) ...)
     (class name
       (var state 'start)
       (var field initial) ...
       (fn send [event argument]
         (let target
           (cond
             ((=== this.state 'start) (transition event argument start-rule ...))
             ((=== this.state 'other) (transition event argument other-rule ...)) ...
             (else nil)))
         (when target
           (= this.state target))
         (isSome target))))))

; Runs the first rule that accepts the event, and gives the name of its target state.
(define-syntax transition
  (syntax-rules (on when ->)
    ((_ event argument) nil)
    ((_ event argument (on (name parameter) when test -> target action ...) more ...)
     (let (parameter argument)
       (if (and (=== event 'name) test)
         (do action ... 'target)
         (transition event argument more ...))))
    ((_ event argument (on (name parameter) -> target action ...) more ...)
     (transition event argument (on (name parameter) when true -> target action ...) more ...))
    ((_ event argument (on name:Symbol rest ...) more ...)
     (transition event argument (on (name unused) rest ...) more ...))
    ((_ event argument rule more ...)
     (syntax-error "expected (on EVENT [when TEST] -> STATE ACTION...), not" rule))))

; The macros bind `event` and `target` too, but hygiene keeps theirs apart from this one.
(const target 50)

(define-machine Vendor {credit: 0, stock: 1}
  (state idle
    (on (coin value) -> paying (= this.credit value)))
  (state paying
    (on (coin value) -> paying (+= this.credit value))
    (on cancel -> idle
      (print "  refunds" this.credit)
      (= this.credit 0))
    (on choose when (< this.credit target) -> paying
      (print "  asks for" (- target this.credit) "more"))
    (on choose -> serving
      (print "  pours, and returns" (- this.credit target))
      (= this.credit 0)
      (-= this.stock 1)))
  (state serving
    (on take when (> this.stock 0) -> idle)
    (on take -> empty))
  (state empty
    (on (refill cups) -> idle (= this.stock cups))))

(let vendor (new Vendor))
(for [[event argument] '[[coin 20] [choose] [coin 50] [choose] [take]
                         [coin 10] [refill 5] [coin 10] [cancel]]]
  (print (if argument `${event} ${argument}` event))
  (if (vendor.send event argument)
    (print "  now" vendor.state)
    (print "  ignored while" vendor.state)))
(print vendor)
