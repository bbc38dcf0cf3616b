// Runs each module named on the command line until it has nothing left to do, and writes
// one line of JSON for it: what it printed, or false if it failed.
import { pathToFileURL } from "node:url";

const scripts = process.argv.splice(2);
const write = process.stdout.write.bind(process.stdout);
let printed, failed, finished;

process.stdout.write = (text) => {
  printed += text;
  return true;
};
process.on("uncaughtException", () => (failed = true));
process.on("beforeExit", () => {
  if (printed !== undefined) {
    write(JSON.stringify(finished && !failed && !process.exitCode && printed) + "\n");
  }
  [printed, failed, finished, process.exitCode] = [undefined, false, false, 0];
  if (scripts.length > 0) {
    printed = "";
    setImmediate(() => import(pathToFileURL(scripts.shift())).then(() => (finished = true)));
  }
});
