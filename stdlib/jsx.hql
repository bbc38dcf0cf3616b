; Markup for React and its kin. %jsx needs these functions only where JSX has no equivalent.

(%package ["jsx"] [jsx])

(define-syntax jsx
  "Turns an element such as [:p.note {title: t} child…] into calls of the JSX runtime."
  (syntax-rules ()
    ((_ element) (%jsx element))))

(fn jsxChild [child]
  (if (isSeq child) (Array.from child) child))

(fn jsxWithClasses [props classes]
  (let key (if (in "class" props) "class" "className"))
  (let more (js-get props key))
  (js-set props key (if more `${classes} ${more}` classes))
  props)

(fn jsxWithoutKey [props]
  (when (in "key" props) (delete props.key))
  props)
