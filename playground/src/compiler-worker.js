// Runs the compiler. The first message is its WebAssembly module, and each later one a request.

/* global Go, hqlCompile */

import "go:wasm_exec";

/** @param {unknown} cause */
const crash = (cause) => postMessage({ crash: String(cause) });
addEventListener("unhandledrejection", ({ reason }) => crash(reason));

/** @param {WebAssembly.Module} module */
async function start(module) {
  const go = new Go();
  go.run(await WebAssembly.instantiate(module, go.importObject)).then(() => crash("it exited"));
}

/** @type {Promise<void> | undefined} */
let started;

addEventListener("message", async ({ data }) => {
  if (!started) return void (started = start(data));
  await started;
  hqlCompile(JSON.stringify(data), (result) => postMessage({ result: JSON.parse(result) }));
});
