(export (fn describe-clicks "A count of clicks, in words." [clicks]
  (match clicks
    (case 0 "Click me")
    (case 1 "Clicked once")
    (default `Clicked ${clicks} times`))))
