// walk.hql by hand: once rejecting the same inputs as match does, and once trusting them.

/** @type {(e: any) => number} */
export function arrays(e) {
  if (Array.isArray(e)) {
    if (e.length === 2) {
      if (e[0] === "num") return e[1];
      if (e[0] === "neg") return -arrays(e[1]);
    } else if (e.length === 3) {
      if (e[0] === "add") return arrays(e[1]) + arrays(e[2]);
      if (e[0] === "sub") return arrays(e[1]) - arrays(e[2]);
      if (e[0] === "max") return Math.max(arrays(e[1]), arrays(e[2]));
    }
  }
  throw new Error("No matching pattern");
}

/** @type {(e: any) => number} */
export function arraysUnchecked(e) {
  switch (e[0]) {
    case "num":
      return e[1];
    case "neg":
      return -arraysUnchecked(e[1]);
    case "add":
      return arraysUnchecked(e[1]) + arraysUnchecked(e[2]);
    case "sub":
      return arraysUnchecked(e[1]) - arraysUnchecked(e[2]);
    case "max":
      return Math.max(arraysUnchecked(e[1]), arraysUnchecked(e[2]));
  }
  throw new Error("No matching pattern");
}

/** @type {(e: any) => number} */
export function objects(e) {
  if (typeof e === "object" && e !== null && !Array.isArray(e)) {
    if (e.op === "num") return e.value;
    if (e.op === "neg") return -objects(e.value);
    if (e.op === "add") return objects(e.left) + objects(e.right);
    if (e.op === "sub") return objects(e.left) - objects(e.right);
    if (e.op === "max") return Math.max(objects(e.left), objects(e.right));
  }
  throw new Error("No matching pattern");
}

/** @type {(e: any) => number} */
export function objectsUnchecked(e) {
  switch (e.op) {
    case "num":
      return e.value;
    case "neg":
      return -objectsUnchecked(e.value);
    case "add":
      return objectsUnchecked(e.left) + objectsUnchecked(e.right);
    case "sub":
      return objectsUnchecked(e.left) - objectsUnchecked(e.right);
    case "max":
      return Math.max(objectsUnchecked(e.left), objectsUnchecked(e.right));
  }
  throw new Error("No matching pattern");
}
