const native = require("./native");
const EventEmitter = require("./events.js");
const { lazy } = require("./support.js");

/** @type {Record<string, string>} */
const nodeNames = { windows: "win32", amd64: "x64", 386: "ia32" };

function environment() {
  const pairs = native.env.map((pair) => pair.split(/=(.*)/s));
  return new Proxy(Object.fromEntries(pairs), {
    set: (variables, name, value) => Reflect.set(variables, name, String(value)),
  });
}

/** @param {[number, number]} [since] */
function hrtime([seconds, nanoseconds] = [0, 0]) {
  const elapsed = native.elapsed() - seconds * 1e9 - nanoseconds;
  return [Math.floor(elapsed / 1e9), elapsed % 1e9];
}
hrtime.bigint = () => BigInt(native.elapsed());

const process = Object.assign(new EventEmitter(), {
  title: "hqlc",
  // The release of Node whose behaviour the host follows; packages look here.
  version: "v20.0.0",
  versions: { node: "20.0.0" },
  platform: nodeNames[native.system] ?? native.system,
  arch: nodeNames[native.processor] ?? native.processor,
  pid: native.pid,
  execPath: native.executable(),
  execArgv: [],
  argv: [native.executable(), native.script, ...native.args],
  env: /** @type {Record<string, string | undefined>} */ ({}),
  exitCode: /** @type {number | undefined} */ (undefined),
  /** @param {number} [code] */
  exit(code) {
    native.exit(Number(code ?? process.exitCode ?? 0));
  },
  cwd: () => native.cwd(),
  /** @param {string} path */
  chdir: (path) => native.files.chdir(path),
  nextTick: native.nextTick,
  hrtime,
  uptime: () => native.elapsed() / 1e9,
  memoryUsage() {
    const heap = native.heap();
    return { rss: heap, heapTotal: heap, heapUsed: heap };
  },
  /** @param {string | Error} warning */
  emitWarning(warning) {
    native.write(2, `${warning instanceof Error ? warning : `Warning: ${warning}`}\n`);
  },
  /** @param {string} name */
  getBuiltinModule: (name) => (native.isNodeModule(name) ? native.require(name) : undefined),
  [Symbol.toStringTag]: "process",
});

lazy(process, "env", environment);
lazy(process, "stdin", () => require("./streams.js").standardInput());
lazy(process, "stdout", () => require("./streams.js").standardOutput(1));
lazy(process, "stderr", () => require("./streams.js").standardOutput(2));

process.on("removeListener", (name) => native.listen(String(name), process.listenerCount(name) > 0));
process.on("newListener", (name) => native.listen(String(name), true));

module.exports = process;
