// Reads lines. On a terminal, editing is the terminal's own.

const EventEmitter = require("./events.js");
const { chunkDecoder } = require("./encoding.js");
const { Channel, coded } = require("./support.js");

/** @typedef {InstanceType<typeof import("./streams.js").Readable>} Readable */
/** @typedef {InstanceType<typeof import("./streams.js").Writable>} Writable */
/** @typedef {{ input: Readable, output?: Writable, prompt?: string }} Options */

class Interface extends EventEmitter {
  #decoder = chunkDecoder("utf8");
  #partial = "";
  #afterReturn = false;
  #prompt;
  /** @type {((line: string) => void) | undefined} */
  #answer;
  closed = false;

  /** @param {Options} options */
  constructor({ input, output, prompt = "> " }) {
    super();
    this.input = input;
    this.output = output;
    this.#prompt = prompt;
    input.on("data", this.#receive).on("end", this.#finish).resume();
  }

  /** @param {string | Uint8Array} chunk */
  #receive = (chunk) => {
    let text = typeof chunk === "string" ? chunk : this.#decoder.write(chunk);
    if (this.#afterReturn && text.startsWith("\n")) text = text.slice(1);
    this.#afterReturn = text.endsWith("\r");
    const lines = text.replaceAll("\r\n", "\n").replaceAll("\r", "\n").split("\n");
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop() ?? "";
    for (const line of lines) this.#line(line);
  };

  #finish = () => {
    const last = this.#partial + this.#decoder.end();
    if (last) this.#line(last);
    this.close();
  };

  /** @param {string} line */
  #line(line) {
    const answer = this.#answer;
    this.#answer = undefined;
    if (answer) answer(line);
    else this.emit("line", line);
  }

  /** @param {string} query @param {(line: string) => void} answer */
  question(query, answer) {
    if (this.closed) throw coded(new Error("readline was closed"), "ERR_USE_AFTER_CLOSE");
    this.output?.write(query);
    this.#answer = answer;
    this.resume();
  }

  /** @param {string} prompt */
  setPrompt(prompt) {
    this.#prompt = prompt;
  }

  prompt() {
    this.output?.write(this.#prompt);
    this.resume();
  }

  pause() {
    this.input.pause();
    return this;
  }

  resume() {
    if (!this.closed) this.input.resume();
    return this;
  }

  close() {
    if (this.closed) return;
    this.closed = true;
    this.input.off("data", this.#receive).off("end", this.#finish).pause();
    this.emit("close");
  }

  [Symbol.asyncIterator]() {
    const lines = new Channel({ more: () => this.resume(), enough: () => this.pause(), cancel: () => this.close() });
    if (this.closed) lines.end();
    this.on("line", (line) => lines.push(line));
    this.on("close", () => lines.end());
    return lines;
  }
}

class PromisingInterface extends Interface {
  /** @override @param {string} query */
  question(query) {
    return new Promise((resolve) => super.question(query, resolve));
  }
}

/** @param {typeof Interface} Class */
const exportsFor = (Class) => ({
  Interface: Class,
  /** @param {Options | Readable} input @param {Writable} [output] */
  createInterface: (input, output) => new Class("input" in input ? input : { input, output }),
});

module.exports = { ...exportsFor(Interface), promises: exportsFor(PromisingInterface) };
