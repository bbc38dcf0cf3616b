export function evaluate(e) {
  return (() => {
    let match_0 = e;
    return typeof match_0 === "number" ? (() => {
        let n = match_0;
        return n;
      })()
      : typeof match_0 === "object" && match_0 !== null && !Array.isArray(match_0) && match_0.op === "neg" && Array.isArray(match_0.args) && match_0.args.length === 1 ? (() => {
        let { args: [a] } = match_0;
        return -evaluate(a);
      })()
      : Array.isArray(match_0) && match_0.length === 3 && match_0[0] === "+" ? (() => {
        let [, a, b] = match_0;
        return evaluate(a) + evaluate(b);
      })()
      : Array.isArray(match_0) && match_0.length === 3 && match_0[0] === "/" ? (() => {
        let [, a, b] = match_0;
        return b !== 0 ? evaluate(a) / evaluate(b) : NaN;
      })()
      : NaN;
  })();
}
