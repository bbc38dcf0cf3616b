import { setTimeout as sleep } from "node:timers/promises";

const log = console.log;
process.on("exit", (code) => log("exit", code));
process.once("beforeExit", () => setTimeout(log, 1, "after beforeExit"));
process.nextTick(log, "tick");
Promise.resolve().then(() => log("job"));
queueMicrotask(() => log("microtask"));
log("main");

await new Promise((resolve) => setTimeout(() => {
  setTimeout(log, 20, "timeout", 2);
  setTimeout(resolve, 40);
  setImmediate(() => {
    log("immediate 1");
    Promise.resolve().then(() => log("between immediates"));
  });
  setImmediate(log, "immediate 2");
  clearImmediate(setImmediate(log, "never"));
  clearTimeout(+setTimeout(log, 1, "never"));
  Promise.resolve().then(() => process.nextTick(log, "tick from job")).then(() => log("second job"));
  process.nextTick(log, "tick first");
}));

let beats = 0;
await new Promise((resolve) => {
  const beat = setInterval(() => {
    log("beat", ++beats);
    if (beats === 3) resolve(clearInterval(beat));
  }, 1);
});
log(setTimeout(log, 1e6, "never").unref().hasRef(), await sleep(1, "slept"));

async function* count(n) {
  try {
    for (let i = 0; i < n; i++) yield await sleep(0, i);
    yield* ["a", Promise.resolve("b")];
  } finally {
    log("closed");
  }
}
for await (const item of count(2)) log(item);
for await (const item of count(9)) if (item === 1) break;
const eager = count(2);
log(await Promise.all([eager.next(), eager.next(), eager.next()]));

const path = await import("node:path");
log(path.basename(import.meta.url), path.default.sep, "import(x) and import.meta stay as they are in a string", `
import x from "y";
export { x };`);

process.once("uncaughtException", (error) => log("caught", error.message));
process.once("unhandledRejection", (reason) => log("unhandled", reason));
setTimeout(() => { throw new Error("from a timer"); });
await sleep(10);
Promise.reject("nobody listens");
const late = Promise.reject("handled in time");
await null;
late.catch(log);
process.exitCode = 3;
export default beats;
export { count as counter };
