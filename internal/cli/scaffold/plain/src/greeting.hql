(export (fn greeting "What to say to some people." [names]
  (match names
    (case [] "Hello, world!")
    (case [name] `Hello, ${name}!`)
    (case [others ... final] `Hello, ${(.join others ", ")} and ${final}!`))))
