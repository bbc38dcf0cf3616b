// The page. An edit compiles, and Run also runs; code from a link does neither until Run is pressed.

/* global EXAMPLES */

import { javascript } from "@codemirror/lang-javascript";
import { Compiler } from "./compiler.js";
import { createEditor, createViewer } from "./editors.js";
import { hql } from "./language.js";
import { fromFragment, toFragment } from "./link.js";
import { Log } from "./log.js";
import { runProgram } from "./sandbox.js";

/** @import { Program, Request, Result } from "./compiler.js" */

const TYPING_PAUSE_MS = 250;
const FIRST_EXAMPLE = "hello";

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const examples = /** @type {HTMLSelectElement} */ (element("examples"));
const optimize = /** @type {HTMLInputElement} */ (element("optimize"));
const strict = /** @type {HTMLInputElement} */ (element("strict"));
const progress = /** @type {HTMLProgressElement} */ (document.querySelector("progress"));

const compiler = new Compiler((fraction) => (progress.value = fraction));
const editor = createEditor(element("source"), onEdit);
const javascriptViewer = createViewer(element("javascript"), "JavaScript", javascript());
const expansionViewer = createViewer(element("expansion"), "Expansion", hql);
const messages = new Log(element("messages"));
const output = new Log(element("output"));

let compiling = new AbortController();
let running = new AbortController();
let isHeld = false;

/** @returns {Request} */
const request = () => ({ source: editor.text(), optimize: optimize.checked, strict: strict.checked });

/** @param {boolean} held */
function hold(held) {
  isHeld = held;
  element("held").hidden = !held;
}

/**
 * @param {string} text
 * @param {{ busy?: boolean }} [options]
 */
function setStatus(text, { busy = false } = {}) {
  element("status").textContent = text;
  document.body.classList.toggle("busy", busy);
}

/** @param {string} [status] */
function stop(status = "Stopped") {
  compiling.abort();
  running.abort();
  setStatus(status);
}

/** Aborts the latest compile, and returns the signal of the next. */
function nextCompile() {
  compiling.abort();
  compiling = new AbortController();
  return compiling.signal;
}

/** @param {Result} result */
function showResult({ problems, printed, program }) {
  editor.underline(problems);
  messages.clear();
  messages.add(printed);
  problems.every(({ report, severity }) => messages.add(report, severity));
  element("messages").hidden = printed === "" && problems.length === 0;
  document.body.classList.toggle("stale", !program);
  if (!program) return;
  javascriptViewer.show(program.javascript);
  expansionViewer.show(program.expansion);
}

/** @param {string} message About no place in the source. */
function showFailure(message) {
  showResult({ problems: [], printed: "", program: null });
  messages.add(message, "error");
  element("messages").hidden = false;
}

/**
 * Shows what the source compiles to, and returns that if it can be run.
 * @param {AbortSignal} signal
 */
async function compile(signal) {
  try {
    const result = await compiler.compile(request(), signal);
    showResult(result);
    return result.program;
  } catch (error) {
    if (!signal.aborted) showFailure(/** @type {Error} */ (error).message);
    return null;
  }
}

async function saveInAddress() {
  const signal = compiling.signal;
  const fragment = await toFragment(request());
  if (signal === compiling.signal) history.replaceState(null, "", fragment);
}

/** @type {ReturnType<typeof setTimeout> | undefined} */
let typing;

function onEdit() {
  examples.value = "";
  compileAfterPause();
}

function compileAfterPause() {
  const signal = nextCompile();
  clearTimeout(typing);
  typing = setTimeout(() => {
    saveInAddress();
    if (!isHeld) compile(signal);
  }, TYPING_PAUSE_MS);
}

async function run() {
  hold(false);
  running.abort();
  const { signal } = (running = new AbortController());
  output.clear();
  setStatus("Compiling…", { busy: true });
  const compileSignal = nextCompile();
  const program = await compile(compileSignal);
  if (signal.aborted) return;
  if (program) execute(program, signal);
  else setStatus(compileSignal.aborted ? "Not run: the source changed" : "Not run: it did not compile");
}

/**
 * @param {Program} program
 * @param {AbortSignal} signal
 */
function execute(program, signal) {
  if (program.imports.length > 0) {
    output.add(`Cannot import "${program.imports[0]}": the playground has only the built-in @hql packages.\n`, "error");
    return setStatus("Not run");
  }
  setStatus("Running…", { busy: true });
  runProgram(program, signal, ({ kind, text }) => {
    if (kind === "finished") return setStatus("Finished");
    const hasRoom = output.add(`${text}\n`, kind === "log" ? "" : "error");
    output.scrollToEnd();
    if (kind === "failed") setStatus("Failed");
    else if (!hasRoom) stop("Stopped: too much output");
  });
}

/** @param {Request} next */
function load(next) {
  clearTimeout(typing);
  nextCompile();
  stop("");
  editor.load(next.source);
  examples.value = "";
  [optimize.checked, strict.checked] = [next.optimize, next.strict];
  showResult({ problems: [], printed: "", program: null });
  for (const viewer of [javascriptViewer, expansionViewer]) viewer.show("");
  output.clear();
}

/** @param {string} name */
function runExample(name) {
  load({ source: EXAMPLES[name], optimize: optimize.checked, strict: true });
  examples.value = name;
  run();
}

async function openAddress() {
  const fragment = location.hash;
  const shared = await fromFragment(fragment).catch(() => null);
  if (location.hash !== fragment) return;
  if (shared === undefined) return runExample(FIRST_EXAMPLE);
  load(shared ?? { ...request(), source: "" });
  hold(shared !== null);
  if (shared === null) showFailure("The code in this link is cut short, damaged or too large.");
}

examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
examples.onchange = () => {
  history.pushState(null, ""); // Back leads to the code that it replaces
  runExample(examples.value);
  saveInAddress();
};
optimize.onchange = strict.onchange = compileAfterPause;
element("run").onclick = run;
element("stop").onclick = () => stop();
element("share").onclick = async () => {
  await saveInAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    element("share").textContent = "Copied";
    setTimeout(() => (element("share").textContent = "Copy link"), 1500);
  } catch {
    prompt("Copy this link:", location.href);
  }
};

const tabs = [...document.querySelectorAll("[role=tab]")];
for (const chosen of tabs) {
  chosen.addEventListener("click", () => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      element(String(tab.getAttribute("aria-controls"))).hidden = tab !== chosen;
    }
  });
}

/** @param {KeyboardEvent} event */
function runOnShortcut(event) {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault(); // which keeps it from the editor
  run();
}
addEventListener("keydown", runOnShortcut, { capture: true });
addEventListener("hashchange", openAddress);

compiler.loaded.then(
  () => (element("loading").hidden = true),
  (error) => (element("loading").textContent = `The compiler did not load: ${error.message}`),
);
openAddress();
