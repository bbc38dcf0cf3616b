const native = require("./native");
const process = require("./process.js");

module.exports = {
  EOL: native.system === "windows" ? "\r\n" : "\n",
  platform: () => process.platform,
  arch: () => process.arch,
  type: () => (native.system === "windows" ? "Windows_NT" : native.system[0].toUpperCase() + native.system.slice(1)),
  hostname: () => native.hostname(),
  homedir: () => process.env.HOME ?? process.env.USERPROFILE ?? native.refuse("os.homedir without the variable HOME"),
  tmpdir: () => (process.env.TMPDIR || process.env.TMP || process.env.TEMP || "/tmp").replace(/(.)[/\\]$/, "$1"),
  availableParallelism: () => native.processors,
};
native.lacks(module.exports, "os", "cpus endianness freemem totalmem loadavg machine networkInterfaces release uptime userInfo version");
