export class Counter extends EventTarget {
  #count = 0;
  static instances = 0;

  constructor({ step = 1 }) {
    super();
    this.step = step;
    Counter.instances += 1;
  }

  get count() {
    return this.#count;
  }

  "increment!"() {
    return this.#count += this.step;
  }

  *history() {
    return yield `now ${this.#count}`;
  }
}
