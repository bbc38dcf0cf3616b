// The same work as patterns.hql, by hand. The classes have the shape that enum gives its values.

let seed = 1;
const random = (/** @type {number} */ n) => (seed = (seed * 48271) % 2147483647) % n;

class Expr {
  /** @param {string} type @param {Record<string, any>} values */
  constructor(type, values) {
    this.type = type;
    this.values = values;
    Object.freeze(this);
  }
}

/** @param {number} depth @returns {Expr} */
function grow(depth) {
  if (depth === 0) return new Expr("num", { value: random(9) + 1 });
  const type = ["add", "sub", "max", "neg"][random(4)];
  return new Expr(type, type === "neg" ? { operand: grow(depth - 1) } : { left: grow(depth - 1), right: grow(depth - 1) });
}

const tree = grow(17);

/** @param {Expr} e @returns {number} */
function evaluate(e) {
  switch (e.type) {
    case "num":
      return e.values.value;
    case "add":
      return evaluate(e.values.left) + evaluate(e.values.right);
    case "sub":
      return evaluate(e.values.left) - evaluate(e.values.right);
    case "max":
      return Math.max(evaluate(e.values.left), evaluate(e.values.right));
    case "neg":
      return 0 - evaluate(e.values.operand);
  }
  throw new Error("No matching pattern");
}

export function evaluateTree() {
  return evaluate(tree);
}

class Shape {
  /** @param {string} type @param {Record<string, number>} values */
  constructor(type, values) {
    this.type = type;
    this.values = values;
    Object.freeze(this);
  }
}

const shapes = Array.from({ length: 10000 }, () => {
  const kind = random(3);
  if (kind === 0) return new Shape("point", {});
  return kind === 1 ? new Shape("square", { side: 2 }) : new Shape("rectangle", { width: 2, height: 3 });
});

/** @param {Shape} shape */
function area(shape) {
  switch (shape.type) {
    case "point":
      return 0;
    case "square":
      return shape.values.side * shape.values.side;
    case "rectangle":
      return shape.values.width * shape.values.height;
  }
  throw new Error("No matching pattern");
}

export function totalArea() {
  let total = 0;
  for (let i = 0; i < shapes.length; i++) total += area(shapes[i]);
  return total;
}

const pairs = Array.from({ length: 10000 }, (_, i) => [`key${i}`, `value${random(1000)}`].join("="));

/** @param {string} text */
function split(text) {
  const at = text.indexOf("=");
  return at < 0 ? null : [text.slice(0, at), text.slice(at + 1)];
}

export function splitPairs() {
  let total = 0;
  for (const text of pairs) {
    const pair = /** @type {string[]} */ (split(text));
    total += pair[0].charCodeAt(3) + pair[1].charCodeAt(5);
  }
  return total;
}
