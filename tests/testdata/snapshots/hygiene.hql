(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let (tmp a) (= a b) (= b tmp)))))

(export
  (fn ordered [tmp other]
    (when (> tmp other)
      (swap! tmp other))
    [tmp other]))
