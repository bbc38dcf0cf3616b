const native = require("./native");

module.exports = {
  /** @param {number} fd */
  isatty: (fd) => native.terminalSize(fd) !== null,
};
