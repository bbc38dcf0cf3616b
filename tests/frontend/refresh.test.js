// React's Fast Refresh, with Vite's React plugin.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { hql } from "hqlc/vite";
import { loopback, open } from "./browser.js";
import { onEachVite } from "./bundlers.js";
import { eventually, linkPackages, project } from "./support.js";

const files = {
  "index.html": `<link rel="icon" href="data:,"><div id="app"></div><script type="module" src="/main.hql"></script>`,
  "main.hql": `
    (import [jsx] from "@hql/jsx")
    (import [createRoot] from "react-dom/client")
    (import [App] from "./app.hql")
    (.render (createRoot (document.querySelector "#app")) (jsx [App]))`,
  "hooks.hql": `
    (import React from "react")
    (export (fn use-toggle []
      ; another hook
      (let [on set-on] (React.useState false))
      [on (fn [] (set-on (not on)))]))`,
  "app.hql": `
    (import [jsx] from "@hql/jsx")
    (import [memo useState] from "react")
    (import [use-toggle] from "./hooks.hql")

    (const Counter (memo (fn []
      (let [n set-n] (useState 0))
      (jsx [:button#count {onClick: (fn [] (set-n (inc n)))} "count " n]))))

    (fn light-switch []
      (let [on toggle] (use-toggle))
      (jsx [:button#light {onClick: toggle} "light " (if on "on" "off")]))

    (export (fn App [] (jsx [:<> [Counter] [light-switch]])))`,
};

onEachVite((vite, react) => {
  for (const [title, strict, plugins] of [
    ["in strict mode", true, () => [hql(), react()]],
    ["outside it, and with the React plugin told of .hql", false, () => [react({ include: /\.(hql|jsx)$/ }), hql()]],
  ]) {
    test(title, async (t) => {
      const dir = project({ ...files, "package.json": JSON.stringify({ hql: { strict } }) });
      const config = { root: dir.root, cacheDir: linkPackages(dir), configFile: false, logLevel: "silent" };
      const server = await vite.createServer({ ...config, plugins: plugins(), server: loopback });
      const page = await open(t, await server.listen());
      const shows = (...texts) => eventually(async () => assert.deepEqual(await page.locator("button").allTextContents(), texts));
      const edit = (name, from, to) => dir.saveAgain(name, readFileSync(dir.path(name), "utf8").replaceAll(from, to));

      await page.click("#count");
      await page.click("#light");
      await shows("count 1", "light on");
      await page.evaluate("window.samePage = true");

      await edit("app.hql", /"(count|light) "/g, `"$1: "`);
      await shows("count: 1", "light: on");

      await edit("hooks.hql", "; another hook", "(React.useId)");
      await shows("count: 1", "light: off");

      await edit("app.hql", "(useState 0)", "(useState 7)");
      await shows("count: 7", "light: off");
      assert.deepEqual([await page.evaluate("window.samePage"), page.errors], [true, []]);
    });
  }
});
