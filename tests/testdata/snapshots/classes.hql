(export
  (class Counter extends EventTarget
    (#count 0)
    (static var instances 0)
    (constructor [{step (= 1)}]
      (super)
      (= this.step step)
      (+= Counter.instances 1))
    (getter count [] this.#count)
    (fn increment! [] (+= this.#count this.step))
    (fn* history [] (yield `now ${this.#count}`))))
