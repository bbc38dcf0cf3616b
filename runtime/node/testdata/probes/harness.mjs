// The start of every file of probes. A probe prints one line: its number, and what it gives or throws.
import fs from "node:fs";
import util from "node:util";

const show = (value) => util.inspect(value, { depth: 6, breakLength: Infinity, compact: 9, maxArrayLength: null }).replace(/\s*\n\s*/g, " ");

/** Runs each function in an empty folder. */
export async function probe(...probes) {
  const home = process.cwd();
  for (const run of probes) {
    const folder = fs.mkdtempSync(`${home}/probe`);
    process.chdir(folder);
    let outcome;
    try {
      outcome = show(await run());
    } catch (error) {
      outcome = /--engine node/.test(error?.message) ? `refused: ${error.message}` : `throws ${error?.name} ${error?.code}`;
    }
    console.log(++probe.count, "=>", outcome.replaceAll(fs.realpathSync(folder), "<folder>"));
  }
  process.chdir(home);
}
probe.count = 0;

/** Gives what each call gives, or the code of what it throws. */
export const each = (values, run) => values.map((value) => {
  try {
    return run(value);
  } catch (error) {
    return /--engine node/.test(error.message) ? "refused" : `${error.name} ${error.code}`;
  }
});

/** Gives an error's message, with the fields that programs read. */
export async function failure(run) {
  try {
    return ["no failure", await run()];
  } catch ({ name, message, code, errno, syscall, path, dest }) {
    return [name, message, code, errno, syscall, path, dest];
  }
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
