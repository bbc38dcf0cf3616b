// The page's side of the compiler. Macros run inside it, on an engine that has no way out.

/* global COMPILER */

/**
 * These are the types of internal/playground.
 * @typedef {{ source: string, optimize: boolean, strict: boolean }} Request
 * @typedef {{ from: number, to: number, severity: "error" | "warning", message: string, report: string }} Problem
 * @typedef {{ expansion: string, javascript: string, runnable: string, sourceMap: string, imports: string[] }} Program
 * @typedef {{ problems: Problem[], printed: string, program: Program | null }} Result
 */

/** WebAssembly has one thread, so the compiler's own clock cannot interrupt a macro that loops. */
const TIME_LIMIT_SECONDS = 30;

const SMALL_STACK = "A macro may recurse without end, or the code may nest too deeply for a browser.";

/**
 * The page unzips the compiler itself, so that it is small from any static host.
 * @param {(fraction: number) => void} onProgress
 */
async function download(onProgress) {
  const response = await fetch(COMPILER.url);
  if (!response.ok || !response.body) throw new Error(`${COMPILER.url} gave status ${response.status}`);
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, controller) {
      onProgress((received += chunk.length) / COMPILER.bytes);
      controller.enqueue(chunk);
    },
  });
  const wasm = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(wasm, { headers: { "Content-Type": "application/wasm" } }));
}

export class Compiler {
  /** @type {Worker | undefined} One that is not at work. */
  #idle;

  /** @param {(fraction: number) => void} onProgress */
  constructor(onProgress) {
    this.loaded = download(onProgress);
  }

  /**
   * A compile that is aborted, crashes or takes too long costs its worker; the next starts another.
   * @param {Request} request
   * @param {AbortSignal} signal
   * @returns {Promise<Result>}
   */
  async compile(request, signal) {
    const module = await this.loaded;
    signal.throwIfAborted();
    const worker = this.#idle ?? startWorker(module);
    this.#idle = undefined;
    try {
      const result = await ask(worker, request, signal);
      this.#idle = worker;
      return result;
    } catch (error) {
      worker.terminate();
      throw error;
    }
  }
}

/** @param {WebAssembly.Module} module */
function startWorker(module) {
  const worker = new Worker("compiler-worker.js");
  worker.postMessage(module);
  return worker;
}

/**
 * @param {Worker} worker
 * @param {Request} request
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
function ask(worker, request, signal) {
  return new Promise((resolve, reject) => {
    /** @param {string} [cause] */
    const crashed = (cause = "it did not load") => reject(new Error(`The compiler failed: ${cause}.\n${SMALL_STACK}`));
    worker.onmessage = ({ data }) => (data.result ? resolve(data.result) : crashed(data.crash));
    worker.onerror = ({ message }) => crashed(message);
    signal.addEventListener("abort", () => reject(signal.reason));
    setTimeout(() => reject(new Error(`Compiling took over ${TIME_LIMIT_SECONDS} s. A macro may never end.`)), TIME_LIMIT_SECONDS * 1000);
    worker.postMessage(request);
  });
}
