const native = require("./native");

module.exports = {
  performance: { timeOrigin: native.timeOrigin, now: () => native.elapsed() / 1e6, [Symbol.toStringTag]: "Performance" },
};
