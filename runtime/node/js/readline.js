// Reads lines. On a terminal, editing is the terminal's own.

const native = require("./native");
const EventEmitter = require("./events.js");
const { abortError, checkSignal, onAbort } = require("./aborts.js");
const { Channel } = require("./channel.js");
const { chunkDecoder } = require("./encoding.js");
const { bytesOf, coded } = require("./support.js");

/** @typedef {{ signal?: AbortSignal }} Abortable */

class Interface extends EventEmitter {
  #decoder = chunkDecoder("utf8");
  #partial = "";
  /** When the text last ended in \r, which a \n may yet complete. */
  #returnAt = -Infinity;
  #prompt;
  /** @type {{ query: string, answer(line: string): void } | undefined} */
  #question;
  paused = false;
  closed = false;

  /** The options of the history and of keys belong to a line editor, and are refused with it. @param {Record<string, any>} options */
  constructor({ input, output, prompt = "> ", terminal = Boolean(output?.isTTY), completer, history, crlfDelay, signal }) {
    super();
    if (completer !== undefined && typeof completer !== "function") native.wrongValue("completer", "is invalid", completer);
    if (terminal && output && !output.isTTY) native.refuse("the option terminal of readline, for an output that is not one");
    if (terminal && (completer || history?.length)) native.refuse(`the option ${completer ? "completer" : "history"} of readline`);
    this.input = input;
    this.output = output;
    this.terminal = Boolean(terminal);
    this.crlfDelay = Math.max(crlfDelay || 0, 100);
    this.#prompt = prompt;
    input.on("data", this.#receive).on("end", this.#finish).on("error", this.#fail).resume();
    if (signal) this.once("close", onAbort(signal, () => this.close()));
    if (terminal) this.on("newListener", (name) => name === "SIGINT" && this.#hearInterrupts());
  }

  #hearInterrupts() {
    if (this.listenerCount("SIGINT") > 0) return;
    const relay = () => this.emit("SIGINT");
    const process = require("./process.js").on("SIGINT", relay);
    this.once("close", () => process.off("SIGINT", relay));
  }

  /** @param {string | Uint8Array} chunk */
  #receive = (chunk) => {
    let text = typeof chunk === "string" ? chunk : this.#decoder.write(bytesOf(chunk));
    if (text.startsWith("\n") && this.#returnAt >= 0 && Date.now() - this.#returnAt <= this.crlfDelay) text = text.slice(1);
    this.#returnAt = text.endsWith("\r") ? Date.now() : -Infinity;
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

  /** @param {unknown} error */
  #fail = (error) => this.emit("error", error);

  /** @param {string} line */
  #line(line) {
    const question = this.#question;
    this.#question = undefined;
    if (question) question.answer(line);
    else this.emit("line", line);
  }

  /** @param {string} query @param {any} options @param {(line: string) => void} [answer] */
  question(query, options, answer = options) {
    if (this.closed) throw coded(new Error("readline was closed"), "ERR_USE_AFTER_CLOSE");
    const signal = checkSignal(options?.signal);
    if (signal?.aborted || typeof answer !== "function") return;
    const unwatch = onAbort(signal, () => {
      this.#question = undefined;
      this.output?.write("\r\n");
    });
    this.#question ??= {
      query,
      answer(line) {
        unwatch();
        answer(line);
      },
    };
    this.prompt();
  }

  /** @param {string} prompt */
  setPrompt(prompt) {
    this.#prompt = prompt;
  }

  getPrompt() {
    return this.#question?.query ?? this.#prompt;
  }

  prompt() {
    this.output?.write(this.getPrompt());
    this.resume();
  }

  /** @param {string | Uint8Array} data @param {unknown} [key] */
  write(data, key) {
    if (this.terminal) native.refuse(`${key ? "a key in " : ""}readline's write, on a terminal`);
    this.resume();
    if (data !== undefined && data !== null) this.#receive(data);
  }

  pause() {
    return this.#setPaused(true);
  }

  resume() {
    return this.closed ? this : this.#setPaused(false);
  }

  /** @param {boolean} paused */
  #setPaused(paused) {
    if (this.paused === paused) return this;
    this.paused = paused;
    this.input[paused ? "pause" : "resume"]();
    this.emit(paused ? "pause" : "resume");
    return this;
  }

  close() {
    if (this.closed) return;
    this.pause();
    this.closed = true;
    this.input.off("data", this.#receive).off("end", this.#finish).off("error", this.#fail);
    this.emit("close");
  }

  [Symbol.asyncIterator]() {
    const lines = new Channel({ more: () => this.resume(), enough: () => this.pause(), cancel: () => this.close() });
    if (this.closed) lines.end();
    this.on("line", (line) => lines.push(line));
    this.on("error", (error) => lines.end(error));
    this.on("close", () => lines.end());
    return lines;
  }
}

class PromisingInterface extends Interface {
  /** @override @param {string} query @param {Abortable} [options] */
  question(query, options) {
    return new Promise((resolve, reject) => {
      if (options?.signal?.aborted) return reject(abortError(options.signal));
      const unwatch = onAbort(options?.signal, reject);
      super.question(query, options, (line) => {
        unwatch();
        resolve(line);
      });
    });
  }
}

/** @param {typeof Interface} Class */
const exportsFor = (Class) => ({
  Interface: Class,
  /** @param {any} input or all the options @param {unknown} [output] @param {unknown} [completer] @param {boolean} [terminal] */
  createInterface: (input, output, completer, terminal) => new Class(input?.input ? input : { input, output, completer, terminal }),
});

module.exports = { ...exportsFor(Interface), promises: exportsFor(PromisingInterface) };
native.lacks(module.exports, "readline", "clearLine clearScreenDown cursorTo moveCursor emitKeypressEvents");
