(match x
  (case 42 "answer")
  (default "other"))
