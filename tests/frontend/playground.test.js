// Builds and serves the playground with its one command, and uses it in a browser.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { toFragment } from "../../playground/src/link.js";
import { newPage } from "./browser.js";
import { eventually, project, repository } from "./support.js";

const site = project();
let server, address;

before(async () => {
  const command = [join(repository, "playground/build.js"), "--out", site.root, "--port", "0"];
  server = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface(server.stdout)) {
    if ((address = /http:\S+/.exec(line)?.[0])) return;
  }
  assert.fail("the playground was not served");
});
after(() => server.kill());

const link = async (source) => address + (await toFragment({ source }));

/** Opens an address, and returns the page with what a user does to it. */
async function visit(t, url, prepare) {
  const page = await newPage(t);
  await prepare?.(page);
  await page.goto(url);
  const textOf = (id) => page.locator(id).textContent();
  const shows = (id, expected) =>
    eventually(async () => (expected instanceof RegExp ? assert.match : assert.equal)(await textOf(id), expected));
  const press = (name) => page.getByRole("button", { name }).click();
  const type = async (source) => {
    await page.getByRole("textbox", { name: "HQL source" }).press("ControlOrMeta+a");
    await page.keyboard.insertText(source);
  };
  const run = (source) => type(source).then(() => page.keyboard.press("ControlOrMeta+Enter"));
  return { page, textOf, shows, press, type, run };
}

test("it loads with a progress bar, and each example prints what it does on Node", async (t) => {
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const { page, shows } = await visit(t, address, (page) => page.route("**/compiler.bin", (route) => gate.then(() => route.continue())));
  await page.getByRole("progressbar").waitFor();
  release();
  await page.getByRole("progressbar").waitFor({ state: "hidden" });
  assert.equal(await page.locator("progress").evaluate((bar) => bar.value), 1);
  await shows("#output", "5\n[[4,6]]\n[1,3,5]\n");

  const names = await page.locator("option:enabled").allTextContents();
  assert.ok(names.includes("differentiate"));
  for (const name of names) {
    await page.getByRole("combobox").selectOption(name);
    await shows("#output", readFileSync(join(repository, `examples/${name}.out`), "utf8"));
    await shows("#status", "Finished");
  }
  assert.deepEqual(page.errors, []);
  assert.match(readFileSync(site.path("THIRD-PARTY-NOTICES.txt"), "utf8"), /goja[^]*@codemirror\/view/);
});

test("an edit shows the JavaScript, the expansion and the errors", async (t) => {
  const { page, shows, type, run } = await visit(t, address);
  await shows("#status", "Finished");
  await type(`(let total 1) (print "😀" totl)`);
  await shows(".cm-lintRange", "totl");
  await shows("#messages", /main\.hql:1:26: .*totl[^]*total/);

  await type("(macro twice [x] (print :expanding) `(* 2 ~x)) (fn f [n] (match n (case 0 0) (default (twice n))))");
  await shows("#javascript", /=>[^]*2 \* n/);
  await shows("#messages", "expanding\n");
  assert.equal(await page.locator(".cm-lintRange").count(), 0);
  await page.getByLabel("-O").check();
  await shows("#javascript", /^[^>]*2 \* n/);
  await page.getByRole("tab", { name: "Expansion" }).click();
  await page.getByRole("textbox", { name: "Expansion" }).getByText("(* 2 n)").waitFor();

  await run(`(fn fail []\n  (throw (new Error "boom")))\n(setTimeout fail 50)`);
  await shows("#output", /^Uncaught Error: boom\n +at fail \(main\.hql:2:10\)\n$/);
  await run(`(import [z] from "zod") (print z)`);
  await shows("#output", /^Cannot import "zod"/);
});

test("a runaway program or macro can be stopped", async (t) => {
  const { page, shows, press, run } = await visit(t, address);
  await shows("#status", "Finished");
  await run(`(print "start") (while true nil)`);
  await shows("#output", "start\n");
  await press("Stop");
  await shows("#status", "Stopped");
  await eventually(() => assert.equal(page.workers().length, 1));

  await run(`(while true (print "again"))`);
  await shows("#status", "Stopped: too much output");

  await run(`(macro forever [] (while true nil)) (forever)`);
  await shows("#status", "Compiling…");
  await press("Stop");
  await eventually(() => assert.equal(page.workers().length, 0));
  await run(`(define-syntax deep (syntax-rules () ((_ x) (+ 1 (deep x))))) (deep 1)`);
  await shows("#messages", /without end|deep/);
  await run(`(print (+ 1 2)) (console.count) (console.count)`);
  await shows("#output", "3\ndefault: 1\ndefault: 2\n");
});

test("the address keeps the source, and its code runs only when asked", async (t) => {
  const source = `(macro m [] (print "macro é😀") 1) (print (m))`;
  const author = await visit(t, address);
  await author.shows("#status", "Finished");
  await author.type(source);
  await eventually(async () => assert.equal(author.page.url(), `${await link(source)}&strict`));

  const { page, shows, textOf, press } = await visit(t, author.page.url(), (page) => page.clock.install());
  await shows("#source .cm-content", source);
  assert.ok(await page.getByLabel("--strict").isChecked());
  await page.getByRole("progressbar").waitFor({ state: "hidden" });
  await page.getByRole("textbox", { name: "HQL source" }).press("Space");
  await page.clock.runFor(5000);
  await eventually(() => assert.notEqual(page.url(), author.page.url()));
  assert.deepEqual([page.workers(), await textOf("#messages"), await textOf("#output")], [[], "", ""]);
  await press("Run");
  await shows("#messages", "macro é😀\n");
  await shows("#output", "1\n");

  await page.goto(await link("(print 2)")); // which changes only the fragment
  await page.getByText("came from a link").waitFor();
  assert.equal(await textOf("#output"), "");
  for (const broken of [(await link(source)).slice(0, -9), await link("x".repeat(2 << 20))]) {
    await page.goto("about:blank");
    await page.goto(broken);
    await shows("#messages", /cut short, damaged or too large/);
  }
});

test("a program has no page, origin, storage or network", async (t) => {
  const requests = [];
  const listener = createServer((request, response) => response.end(String(requests.push(request.url)))).listen(0, "127.0.0.1");
  t.after(() => listener.close());
  await once(listener, "listening");
  const source = `
    (async fn attempt [f] (try (await (f)) "allowed" (catch e "refused")))
    (print (typeof js/document) js/origin "<b>text</b>"
           (await (attempt (fn [] (js/indexedDB.open "x"))))
           (await (attempt (fn [] (fetch "http://127.0.0.1:${listener.address().port}/" {mode: "no-cors"})))))`;
  const { shows, press } = await visit(t, await link(source));
  await shows("#held", /came from a link/);
  await shows("#source", /attempt/);
  await press("Run");
  await shows("#output", "undefined null <b>text</b> refused refused\n");
  assert.deepEqual(requests, []);
});
