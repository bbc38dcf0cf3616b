const native = require("./native");

module.exports = {
  /** The function finds built-in modules only: everything else is bundled before the script runs. */
  createRequire: () => native.require,
  isBuiltin: native.isNodeModule,
};
