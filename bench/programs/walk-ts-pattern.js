import { match, P } from "ts-pattern";

/** @type {(e: any) => number} */
export function arrays(e) {
  return match(e)
    .with(["num", P._], ([, n]) => /** @type {number} */ (n))
    .with(["neg", P._], ([, a]) => -arrays(a))
    .with(["add", P._, P._], ([, a, b]) => arrays(a) + arrays(b))
    .with(["sub", P._, P._], ([, a, b]) => arrays(a) - arrays(b))
    .with(["max", P._, P._], ([, a, b]) => Math.max(arrays(a), arrays(b)))
    .run();
}

/** @type {(e: any) => number} */
export function objects(e) {
  return match(e)
    .with({ op: "num" }, () => e.value)
    .with({ op: "neg" }, () => -objects(e.value))
    .with({ op: "add" }, () => objects(e.left) + objects(e.right))
    .with({ op: "sub" }, () => objects(e.left) - objects(e.right))
    .with({ op: "max" }, () => Math.max(objects(e.left), objects(e.right)))
    .run();
}
