const native = require("./native");
const process = require("./process.js");

/**
 * process.emitWarning. A function in place of the type or the code only trims the stack, which is not shown.
 * @param {string | Error} given
 * @param {any} [type] or an object of the type, the code and a detail
 * @param {any} [code]
 */
function emitWarning(given, type, code) {
  const options = typeof type === "object" && type ? type : { type, code };
  for (const name of ["type", "code"]) if (typeof options[name] !== "function") native.expect(name, "string", options[name] ?? "");
  if (typeof given !== "string" && !(given instanceof Error)) native.wrongType("warning", "of type string or an instance of Error", given);
  /** @type {Error & { code?: string, detail?: string }} */
  const warning = typeof given === "string" ? new Error(given) : given;
  if (warning !== given) {
    warning.name = (typeof options.type === "string" && options.type) || "Warning";
    if (typeof options.code === "string") warning.code = options.code;
    if (typeof options.detail === "string") warning.detail = options.detail;
  }
  const deprecates = warning.name === "DeprecationWarning";
  if (deprecates && Reflect.get(process, "noDeprecation")) return;
  native.nextTick(() => {
    if (deprecates && Reflect.get(process, "throwDeprecation")) throw warning;
    const { code, detail } = warning;
    if (process.env.NODE_NO_WARNINGS !== "1") native.write(2, `(hqlc:${native.pid}) ${code ? `[${code}] ` : ""}${warning}${detail ? `\n${detail}` : ""}\n`);
    process.emit("warning", warning);
  });
}

module.exports = { emitWarning };
