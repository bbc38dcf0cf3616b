// Runs a program apart from the page: in a worker, so that it can be stopped and has no document,
// of a sandboxed frame, so that it has no origin, under a policy that gives it no network.

/* global PROGRAM_WORKER */

import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

/** @import { Program } from "./compiler.js" */
/** @typedef {{ kind: "log" | "error" | "failed" | "finished", text: string }} Report */

const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:">
<script>
  addEventListener("message", ({ data, ports }) => {
    window.worker = new Worker(URL.createObjectURL(new Blob([data.worker], { type: "text/javascript" })));
    worker.postMessage(data.code, ports);
  }, { once: true });
</script>`;

/**
 * Runs a program until the signal aborts, or it throws.
 * @param {Program} program
 * @param {AbortSignal} signal
 * @param {(report: Report) => void} onReport
 */
export function runProgram({ runnable, sourceMap }, signal, onReport) {
  const { port1: reports, port2 } = new MessageChannel();
  const frame = Object.assign(document.createElement("iframe"), { hidden: true, srcdoc: FRAME });
  frame.sandbox.add("allow-scripts");
  const code = `${runnable}\n//# sourceURL=main.js`;
  frame.onload = () => frame.contentWindow?.postMessage({ worker: PROGRAM_WORKER, code }, "*", [port2]);
  const end = () => {
    reports.onmessage = null;
    reports.close();
    frame.remove();
  };
  const map = new TraceMap(sourceMap);
  reports.onmessage = ({ data: { kind, text } }) => {
    if (kind === "failed") end();
    onReport({ kind, text: withHQLStacks(String(text), map) });
  };
  signal.addEventListener("abort", end);
  document.body.append(frame);
}

/**
 * Puts the frames of a stack at their HQL positions, and drops those of the library and the sandbox.
 * @param {string} text
 * @param {TraceMap} map
 */
function withHQLStacks(text, map) {
  return text.replace(/\n( +at [^\n]{0,200}?)(main\.js|blob:[^\s:]{1,200}):(\d+):(\d+)(\)?)/g, (_, before, file, line, column, after) => {
    const place = file === "main.js" && line > 0 && column > 0 && originalPositionFor(map, { line: Number(line), column: column - 1 });
    return place && place.line ? `\n${before}${place.source}:${place.line}:${place.column + 1}${after}` : "";
  });
}
