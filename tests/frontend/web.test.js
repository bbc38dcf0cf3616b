// Builds examples/web in each way, and uses it in the browser that CHROMIUM names.

import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";
import * as vite from "vite";
import { eventually, project, repository } from "./support.js";

const loopback = { host: "127.0.0.1", port: 0 };
let browser;

before(async () => {
  const args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
});
after(() => browser?.close());

function copyOfExample() {
  const dir = project();
  cpSync(join(repository, "examples/web"), dir.root, { recursive: true });
  for (const leftover of ["dist", "node_modules"]) rmSync(dir.path(leftover), { recursive: true, force: true });
  symlinkSync(join(repository, "node_modules"), dir.path("node_modules"));
  return dir;
}

const config = (dir) => ({ root: dir.root, cacheDir: dir.path(".vite"), configLoader: "native", logLevel: "silent" });

async function open(t, server) {
  const page = await browser.newPage();
  t.after(() => page.close().then(() => server.close()));
  await page.goto(server.resolvedUrls.local[0]);
  return page;
}

const openDist = async (t, dir) => open(t, await vite.preview({ ...config(dir), configFile: false, preview: loopback }));
const openDev = async (t, dir) => open(t, await (await vite.createServer({ ...config(dir), server: loopback })).listen());

async function useTheApp(page) {
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const shows = (titles, status) =>
    eventually(async () => {
      assert.deepEqual(await page.locator("li .title").allTextContents(), titles);
      assert.deepEqual(await page.getByRole("status").allTextContents(), [status]);
    });

  await shows([], "Nothing left");
  for (const text of ["Buy milk #shop", "   ", "Fix #2 first #work #urgent", "Call Zoë"]) {
    await page.getByLabel("New task").fill(text);
    await press("Add");
  }
  await shows(["Buy milk", "Fix #2 first", "Call Zoë"], "3 tasks left");
  assert.deepEqual(await page.locator(".tag").allTextContents(), ["#shop", "#work", "#urgent"]);

  await page.getByRole("checkbox", { name: "Buy milk" }).check();
  await press("open");
  await shows(["Fix #2 first", "Call Zoë"], "2 tasks left");
  await press("#urgent");
  await shows(["Fix #2 first"], "2 tasks left");
  await press("all");
  await press("Clear done");
  await press("Remove Fix #2 first");
  await shows(["Call Zoë"], "1 task left");

  await page.waitForFunction(() => JSON.parse(localStorage.getItem("hql-tasks")).length === 1);
  await page.reload();
  await shows(["Call Zoë"], "1 task left");
}

test("built by esbuild", async (t) => {
  const dir = copyOfExample();
  assert.doesNotMatch((await dir.run(process.execPath, "build.js")).stderr, /warning/i);
  await useTheApp(await openDist(t, dir));
});

test("built by Vite", async (t) => {
  const dir = copyOfExample();
  await vite.build(config(dir));
  await useTheApp(await openDist(t, dir));
});

test("on Vite's dev server, through edits of the macro file", async (t) => {
  const dir = copyOfExample();
  const page = await openDev(t, dir);
  await useTheApp(page);

  const markup = readFileSync(dir.path("src/markup.hql"), "utf8");
  const withClass = (name) => markup.replace(`(strJoin " " classes)`, `(strJoin " " ["${name}" ...classes])`);
  dir.write("src/markup.hql", withClass("edited"));
  await page.locator(".edited.title").waitFor();

  dir.write("src/markup.hql", `\n  ]${markup}`);
  const place = await page.locator("vite-error-overlay .file").textContent();
  assert.ok(place.includes(`${dir.path("src/markup.hql")}:2:2`), place);

  dir.write("src/markup.hql", withClass("mended"));
  await page.locator(".mended.title").waitFor();
  assert.equal(await page.locator("vite-error-overlay").count(), 0);
});
