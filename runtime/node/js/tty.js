const native = require("./native");

module.exports = {
  /** @param {number} fd */
  isatty: (fd) => Number.isInteger(fd) && native.terminalSize(fd) !== null,
};
