// Runs one program, inside the sandbox. Its one message has the code, and a port for the reports.

import { format } from "node:util";

/** @import { Report } from "./sandbox.js" */

/**
 * Makes a console that writes as Node's does.
 * @param {(kind: "log" | "error", text: string) => void} write
 */
function captureConsole(write) {
  let indent = "";
  /** @type {(kind: "log" | "error") => (...values: unknown[]) => void} */
  const to = (kind) => (...values) => write(kind, format(...values).replace(/^/gm, indent));
  const [log, error] = [to("log"), to("error")];
  /** @param {unknown[]} label */
  const group = (...label) => {
    if (label.length > 0) log(...label);
    indent += "  ";
  };
  Object.assign(console, { log, info: log, debug: log, dir: log, table: log, warn: error, error, trace: error, group, groupCollapsed: group });
  console.groupEnd = () => (indent = indent.slice(2));
  console.assert = (holds, ...values) => holds || error("Assertion failed", ...values);

  const [counts, starts] = [new Map(), new Map()];
  console.count = (label = "default") => log(`${label}: ${counts.set(label, (counts.get(label) ?? 0) + 1).get(label)}`);
  console.countReset = (label = "default") => counts.delete(label);
  console.time = (label = "default") => starts.set(label, performance.now());
  console.timeLog = console.timeEnd = (label = "default") =>
    starts.has(label) ? log(`${label}: ${(performance.now() - starts.get(label)).toFixed(1)}ms`) : error(`There is no timer ${label}`);
}

/**
 * Returns a function that waits until no timer is pending.
 * @returns {() => Promise<void>}
 */
function watchTimers() {
  const pending = new Set();
  const { setTimeout, setInterval, clearTimeout } = globalThis;
  /** @type {(start: Function, once: boolean) => (callback: Function, delay?: number, ...args: unknown[]) => number} */
  const watched = (start, once) => (callback, delay, ...args) => {
    const id = start(() => {
      if (once) pending.delete(id);
      callback(...args);
    }, delay);
    pending.add(id);
    return id;
  };
  /** @param {number} id */
  const clear = (id) => {
    pending.delete(id);
    clearTimeout(id);
  };
  Object.assign(globalThis, { setTimeout: watched(setTimeout, true), setInterval: watched(setInterval, false), clearTimeout: clear, clearInterval: clear });
  return async () => {
    do await new Promise((resolve) => setTimeout(resolve, 10));
    while (pending.size > 0);
  };
}

/** @param {MessageEvent<string>} event */
async function run({ data: code, ports: [port] }) {
  /** @type {(kind: Report["kind"], text?: string) => void} */
  const report = (kind, text = "") => port.postMessage({ kind, text });
  /** @param {unknown} error */
  const fail = (error) => report("failed", format("Uncaught", error));
  captureConsole(report);
  const timersDone = watchTimers();
  addEventListener("error", (event) => fail(event.error));
  addEventListener("unhandledrejection", (event) => fail(event.reason));
  try {
    await import(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    await timersDone();
    report("finished");
  } catch (error) {
    fail(error);
  }
}

addEventListener("message", run, { once: true });
