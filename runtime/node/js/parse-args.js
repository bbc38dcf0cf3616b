// util.parseArgs, in two steps: the arguments become tokens, and the tokens become values.

const native = require("./native");
const { coded } = require("./support.js");

/** @typedef {{ type: "string" | "boolean", short?: string, multiple?: boolean, default?: unknown }} Option */
/** @typedef {{ kind: string, index: number, name?: any, rawName?: any, value?: string, inlineValue?: boolean }} Token */

/** @type {(code: string, message: string) => never} */
const fail = (code, message) => {
  throw coded(new TypeError(message), `ERR_PARSE_ARGS_${code}`);
};

/** @param {Record<string, Option>} given */
function declare(given) {
  for (const [name, option] of Object.entries(native.expect("options", "object", given))) {
    const { type, short, multiple = false, default: usual } = native.expect(`options.${name}`, "object", option);
    if (type !== "string" && type !== "boolean") native.wrongType(`options.${name}.type`, "('string|boolean')", type);
    if (Object.hasOwn(option, "short") && native.expect(`options.${name}.short`, "string", short).length !== 1) {
      native.wrongValue(`options.${name}.short`, "must be a single character", short);
    }
    native.expect(`options.${name}.multiple`, "boolean", multiple);
    if (usual === undefined) continue;
    for (const item of multiple ? native.expect(`options.${name}.default`, "array", usual) : [usual]) native.expect(`options.${name}.default`, type, item);
  }
  return new Map(Object.entries(given));
}

/** @param {string[]} args @param {Map<string, Option>} options */
function tokenize(args, options) {
  /** @type {Token[]} */
  const tokens = [];
  let ended = false;
  for (let index = 0; index < args.length; index++) {
    const arg = args[index];
    /** An option that takes a value and has none attached takes the next argument. @type {(name: string, rawName: string, attached?: string) => void} */
    const add = (name, rawName, attached) => {
      const token = { kind: "option", name, rawName, index, value: attached, inlineValue: attached === undefined ? undefined : true };
      if (attached === undefined && options.get(name)?.type === "string" && index + 1 < args.length) Object.assign(token, { value: args[++index], inlineValue: false });
      tokens.push(token);
    };
    if (ended || arg.length < 2 || arg[0] !== "-") {
      tokens.push({ kind: "positional", index, value: arg });
    } else if (arg === "--") {
      ended = true;
      tokens.push({ kind: "option-terminator", index });
    } else if (arg[1] === "-") {
      const equals = arg.indexOf("=", 3);
      if (equals < 0) add(arg.slice(2), arg);
      else add(arg.slice(2, equals), arg.slice(0, equals), arg.slice(equals + 1));
    } else {
      for (let at = 1; at < arg.length; at++) {
        const name = [...options].find(([, { short }]) => short === arg[at])?.[0] ?? arg[at];
        const attached = options.get(name)?.type === "string" && at + 1 < arg.length ? arg.slice(at + 1) : undefined;
        add(name, `-${arg[at]}`, attached);
        if (attached !== undefined) break;
      }
    }
  }
  return tokens;
}

/** @param {Token} token @param {Option | undefined} option @param {boolean} allowPositionals */
function checkUse({ name, rawName, value, inlineValue }, option, allowPositionals) {
  if (!option) {
    const advice = `. To specify a positional argument starting with a '-', place it at the end of the command after '--', as in '-- ${JSON.stringify(rawName)}`;
    fail("UNKNOWN_OPTION", `Unknown option '${rawName}'${allowPositionals ? advice : ""}`);
  }
  const spellings = `${option.short ? `-${option.short}, ` : ""}--${name}`;
  if (option.type === "string" && value === undefined) fail("INVALID_OPTION_VALUE", `Option '${spellings} <value>' argument missing`);
  if (option.type === "boolean" && value !== undefined) fail("INVALID_OPTION_VALUE", `Option '${spellings}' does not take an argument`);
  if (!inlineValue && /^-./s.test(value ?? "")) {
    const example = rawName.startsWith("--") ? `'${rawName}=-XYZ'` : `'--${name}=-XYZ' or '${rawName}-XYZ'`;
    fail("INVALID_OPTION_VALUE", `Option '${rawName}' argument is ambiguous.\nDid you forget to specify the option argument for '${rawName}'?\n` +
      `To specify an option argument starting with a dash use ${example}.`);
  }
}

/** @param {Record<string, any>} config */
function parseArgs(config = {}) {
  /** @type {(name: string, usual: boolean) => boolean} */
  const flag = (name, usual) => native.expect(name, "boolean", config[name] ?? usual);
  const args = native.expect("args", "array", config.args ?? require("./process.js").argv.slice(2));
  const strict = flag("strict", true);
  const [allowPositionals, allowNegative, wantsTokens] = [flag("allowPositionals", !strict), flag("allowNegative", false), flag("tokens", false)];
  const options = declare(config.options ?? {});
  const tokens = tokenize(args, options);
  const values = Object.create(null);
  const positionals = [];
  for (const token of tokens) {
    if (token.kind === "positional") {
      if (!allowPositionals) fail("UNEXPECTED_POSITIONAL", `Unexpected argument '${token.value}'. This command does not take positional arguments`);
      positionals.push(token.value);
    } else if (token.kind === "option") {
      const negated = allowNegative && token.name.startsWith("no-");
      const positive = negated ? options.get(token.name.slice(3)) : undefined;
      if (strict) checkUse(token, options.get(token.name) ?? (positive?.type === "boolean" ? positive : undefined), allowPositionals);
      if (negated && token.value === undefined) token.name = token.name.slice(3);
      const value = token.value ?? !negated;
      if (options.get(token.name)?.multiple) (values[token.name] ??= []).push(value);
      else if (token.name !== "__proto__") values[token.name] = value;
    }
  }
  for (const [name, option] of options) if (option.default !== undefined) values[name] ??= option.default;
  return { values, positionals, ...(wantsTokens && { tokens }) };
}

module.exports = { parseArgs };
