// The synchronous half of node:child_process.

const native = require("./native");
const process = require("./process.js");
const { Buffer } = require("./buffer.js");
const { inEncoding } = require("./buffer-support.js");
const { nameOf } = require("./fs-arguments.js");
const { coded } = require("./support.js");

/** @typedef {Record<string, any>} Options */

/** As spawn.go has them. @type {Record<string, number>} */
const connections = { pipe: -1, overlapped: -1, ignore: -2 };

/** @param {string} name @param {string} text */
const withoutNull = (name, text) => (native.expect(name, "string", text).includes("\0") ? native.wrongValue(name, "must be a string without null bytes", text) : text);

/** Returns the descriptor or the connection for each standard stream. @param {any} stdio */
function stdioOf(stdio) {
  const given = ["pipe", "overlapped", "ignore", "inherit"].includes(stdio) ? [stdio, stdio, stdio] : stdio;
  if (!Array.isArray(given)) native.wrongValue("stdio", "is invalid", stdio);
  if (given.slice(3).some((item) => (item ?? "ignore") !== "ignore")) native.refuse("the option stdio with more than three streams");
  return [0, 1, 2].map((fd) => {
    const item = given[fd] ?? "pipe";
    const source = item === "inherit" ? fd : typeof item === "string" ? connections[item] : (item.fd ?? item);
    if (typeof item === "string" && typeof source !== "number") throw coded(new TypeError(`Invalid stdio: ${item}`), "ERR_INVALID_SYNC_FORK_INPUT");
    return typeof source === "number" ? source : native.wrongValue("stdio", "is invalid", item);
  });
}

/** @param {Record<string, unknown>} variables */
function environmentOf(variables) {
  const pairs = [];
  for (const name in variables) if (variables[name] !== undefined) pairs.push(withoutNull(`options.env['${name}']`, `${name}=${variables[name]}`));
  return pairs;
}

/** Takes a file, then its arguments and options, each optional. @param {any[]} given @returns {[string, string[], Options]} */
function argumentsOf([file, args, options]) {
  if (!Array.isArray(args) && args !== undefined && args !== null) [args, options] = [[], native.expect("args", "object", args)];
  if (withoutNull("file", file) === "") native.wrongValue("file", "cannot be empty", file);
  const texts = Array.from(args ?? [], (arg, i) => withoutNull(`args[${i}]`, String(arg)));
  return [file, texts, options === undefined ? {} : native.expect("options", "object", options)];
}

/** @param {string} file @param {string[]} args @param {Options} options */
function planOf(file, args, options) {
  const { shell, cwd, argv0, timeout, maxBuffer = 1 << 20 } = options;
  for (const name of ["uid", "gid", "detached"]) if ((options[name] ?? false) !== false) native.refuse(`the option ${name} of a child process`);
  if (native.system === "windows" && (shell || options.windowsVerbatimArguments)) native.refuse("the options shell and windowsVerbatimArguments, on Windows");
  if (typeof (shell ?? false) !== "boolean" && typeof shell !== "string") native.wrongType("options.shell", "one of type boolean or string", shell);
  if (shell) [file, args] = [shell === true ? "/bin/sh" : withoutNull("options.shell", shell), ["-c", [file, ...args].join(" ")]];
  if (!Number.isInteger(timeout ?? 0) || timeout < 0) native.outOfRange("timeout", "an unsigned integer", timeout);
  if (typeof (maxBuffer ?? 0) !== "number" || !((maxBuffer ?? 0) >= 0)) native.outOfRange("options.maxBuffer", "a positive number", maxBuffer);
  return {
    File: file,
    Args: [withoutNull("options.argv0", argv0 ?? file), ...args],
    Cwd: nameOf(cwd ?? "", "options.cwd"),
    Env: environmentOf(options.env || process.env),
    Stdio: stdioOf(options.stdio || "pipe"),
    Timeout: timeout ?? 0,
    MaxBuffer: maxBuffer || Infinity,
    KillSignal: native.signalName(native.signalNumber(options.killSignal ?? "SIGTERM")),
  };
}

/** @param {unknown[]} given */
function spawnSync(...given) {
  const [file, args, options] = argumentsOf(given);
  const plan = planOf(file, args, options);
  const { input, encoding } = options;
  if (input && typeof input !== "string" && !ArrayBuffer.isView(input)) native.wrongType("options.input", "of type string or an instance of Buffer, TypedArray, or DataView", input);
  const { pid, status, signal = null, output, failure } = native.spawn(plan, typeof input === "string" ? Buffer.from(input, encoding === "buffer" ? "utf8" : encoding) : input || null);
  const streams = output?.map((bytes, fd) => (bytes && plan.Stdio[fd] === connections.pipe ? inEncoding(bytes, encoding) : null)) ?? null;
  const syscall = `spawnSync ${plan.File}`;
  const error = failure && Object.assign(new Error(`${syscall} ${failure.code}`), failure, { syscall, path: plan.File, spawnargs: plan.Args.slice(1) });
  return { ...(error && { error }), status: signal ? null : (status ?? null), signal, output: streams, pid, stdout: streams && streams[1], stderr: streams && streams[2] };
}

/** Returns the standard output of a command that succeeds. @param {string} command @param {Options} options @param {ReturnType<typeof spawnSync>} result */
function outputOf(command, options, result) {
  if (!options.stdio && result.stderr) process.stderr.write(result.stderr);
  if (!result.error && result.status === 0) return result.stdout;
  throw Object.assign(result.error ?? new Error(`Command failed: ${command}${result.stderr?.length ? `\n${result.stderr}` : ""}`), result);
}

/** @param {unknown[]} given */
function execFileSync(...given) {
  const [file, args, options] = argumentsOf(given);
  return outputOf([options.argv0 || file, ...args].join(" "), options, spawnSync(file, args, options));
}

/** @param {string} command @param {Options} [given] */
function execSync(command, given) {
  const options = { ...given, shell: typeof given?.shell === "string" ? given.shell : true };
  return outputOf(command, options, spawnSync(withoutNull("command", command), options));
}

module.exports = { spawnSync, execFileSync, execSync };
native.lacks(module.exports, "child_process", "spawn exec execFile fork");
