export function evaluate(e) {
  if (typeof e === "number") return e;
  if (typeof e === "object" && e !== null && !Array.isArray(e) && e.op === "neg") {
    const args = e.args;
    if (Array.isArray(args) && args.length === 1) {
      const a = args[0];
      return -evaluate(a);
    }
  }
  if (Array.isArray(e) && e.length === 3) {
    const tag = e[0];
    if (tag === "+") {
      const a = e[1];
      const b = e[2];
      return evaluate(a) + evaluate(b);
    }
    if (tag === "/") {
      const a = e[1];
      const b = e[2];
      if (b !== 0) return evaluate(a) / evaluate(b);
    }
  }
  return NaN;
}
