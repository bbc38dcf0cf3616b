// Builds examples/web in each way, and uses it in a browser; and the app of hqlc init --web.

import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as vite from "vite";
import { loopback, open } from "./browser.js";
import { eventually, linkPackages, project, repository } from "./support.js";

function copyOfExample() {
  const dir = project();
  cpSync(join(repository, "examples/web"), dir.root, { recursive: true });
  for (const leftover of ["dist", "node_modules"]) rmSync(dir.path(leftover), { recursive: true, force: true });
  return { ...dir, cacheDir: linkPackages(dir) };
}

const config = (dir) => ({ root: dir.root, cacheDir: dir.cacheDir, configLoader: "native", logLevel: "silent" });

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

test("on Vite's dev server, through edits of the view", async (t) => {
  process.env.NODE_ENV = "development"; // a build leaves it at production
  const dir = copyOfExample();
  const page = await openDev(t, dir);
  await useTheApp(page);
  await page.getByLabel("New task").fill("half a thought");

  const view = readFileSync(dir.path("src/app.hql"), "utf8");
  dir.write("src/app.hql", `\n  ]${view}`);
  const place = await page.locator("vite-error-overlay .file").textContent();
  assert.ok(place.includes(`${dir.path("src/app.hql")}:2:2`), place);

  await dir.saveAgain("src/app.hql", view.replace(`"To do"`, `"Mended"`));
  await page.getByRole("heading", { name: "Mended" }).waitFor();
  assert.equal(await page.locator("vite-error-overlay").count(), 0);
  assert.equal(await page.getByLabel("New task").inputValue(), "half a thought");
});

test("the app of hqlc init keeps its count through an edit", async (t) => {
  process.env.NODE_ENV = "development";
  const dir = project();
  await dir.run(process.env.HQLC, "init", "--web");
  const page = await openDev(t, { ...dir, cacheDir: linkPackages(dir) });
  await page.getByRole("button", { name: "Click me" }).click();
  await page.getByRole("button", { name: "Clicked once" }).waitFor();

  dir.write("src/app.hql", readFileSync(dir.path("src/app.hql"), "utf8").replace("Hello from HQL", "Edited"));
  await page.getByRole("heading", { name: "Edited" }).waitFor();
  assert.equal(await page.getByRole("button").textContent(), "Clicked once");
  assert.deepEqual(page.errors, []);
});
