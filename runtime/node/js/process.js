const native = require("./native");
const EventEmitter = require("./events.js");
const { lazy } = require("./support.js");

/** @type {Record<string, string>} */
const nodeNames = { windows: "win32", amd64: "x64", 386: "ia32" };

function environment() {
  const pairs = native.env.map((pair) => pair.split(/=(.*)/s));
  return new Proxy(Object.fromEntries(pairs), {
    set(variables, name, value) {
      if (name === "TZ") native.setZone(`${value}` || "UTC");
      return Reflect.set(variables, `${/** @type {string} */ (name)}`, `${value}`);
    },
    deleteProperty(variables, name) {
      if (name === "TZ") native.setZone("");
      return Reflect.deleteProperty(variables, name);
    },
  });
}

/** @param {[number, number]} since */
function hrtime(since = [0, 0]) {
  if (native.expect("time", "array", since).length !== 2) native.outOfRange("time", "2", since.length);
  const elapsed = native.elapsed() - since[0] * 1e9 - since[1];
  const seconds = Math.floor(elapsed / 1e9);
  return [seconds, elapsed - seconds * 1e9];
}
hrtime.bigint = () => BigInt(native.elapsed());

/** @type {number | string | undefined} */
let exitCode;

const process = Object.assign(new EventEmitter(), {
  title: "hqlc",
  // The release of Node whose behaviour the host follows; packages look here.
  version: "v20.0.0",
  versions: { node: "20.0.0" },
  platform: nodeNames[native.system] ?? native.system,
  arch: nodeNames[native.processor] ?? native.processor,
  pid: native.pid,
  ppid: native.ppid,
  execPath: native.executable(),
  execArgv: [],
  argv: [native.executable(), native.script, ...native.args],
  env: /** @type {Record<string, string | undefined>} */ ({}),
  stderr: /** @type {InstanceType<typeof import("./writable.js").Writable>} */ ({}),
  exitCode,
  /** @param {number | string} [code] */
  exit(code) {
    if (code !== undefined) process.exitCode = code;
    native.exit(Number(exitCode ?? 0));
  },
  cwd: () => native.cwd(),
  /** @param {string} path */
  chdir: (path) => native.files.chdir(native.expect("directory", "string", path)),
  /** @param {number} pid @param {string | number} signal */
  kill(pid, signal = "SIGTERM") {
    native.kill(native.integer("pid", pid, -(2 ** 31), 2 ** 31 - 1), signal === 0 ? 0 : native.signalNumber(signal));
    return true;
  },
  nextTick: native.nextTick,
  hrtime,
  uptime: () => native.elapsed() / 1e9,
  memoryUsage: Object.assign(() => native.memoryUsage(), { rss: () => native.memoryUsage().rss }),
  /** @param {string | Error} warning @param {any[]} rest */
  emitWarning: (warning, ...rest) => require("./warnings.js").emitWarning(warning, ...rest),
  /** @param {string} name */
  getBuiltinModule: (name) => (native.isNodeModule(native.expect("id", "string", name)) ? native.require(name) : undefined),
  [Symbol.toStringTag]: "process",
});

if (native.system !== "windows") {
  const { getuid, geteuid, getgid, getegid } = native;
  Object.assign(process, { getuid, geteuid, getgid, getegid });
}
native.lacks(process, "process", "abort cpuUsage resourceUsage umask");

Object.defineProperty(process, "exitCode", {
  get: () => exitCode,
  set(code) {
    const numeral = typeof code === "string" && code !== "" && !Number.isNaN(Number(code));
    if (code !== undefined && code !== null) native.integer("code", numeral ? Number(code) : code, Number.MIN_SAFE_INTEGER);
    exitCode = code ?? undefined;
  },
});

lazy(process, "env", environment);
lazy(process, "stdin", () => require("./readable.js").standardInput());
lazy(process, "stdout", () => require("./writable.js").standardOutput(1));
lazy(process, "stderr", () => require("./writable.js").standardOutput(2));

process.on("newListener", (name) => native.listen(String(name), true));
process.on("removeListener", (name) => native.listen(String(name), process.listenerCount(name) > 0));

module.exports = process;
