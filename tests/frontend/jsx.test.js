// The jsx macro, on the libraries that it is for.

import assert from "node:assert/strict";
import { test } from "node:test";
import { linkPackages, project } from "./support.js";

function run(source, hql = {}) {
  const dir = project({ "package.json": JSON.stringify({ hql }), "main.hql": `(import [jsx] from "@hql/jsx")\n${source}` });
  linkPackages(dir);
  return dir.run(process.execPath, "--import", "hqlc/register", "main.hql");
}

async function rendersAs(cases) {
  const { stdout, stderr } = await run(`
    (import [renderToStaticMarkup] from "react-dom/server")
    (fn Box [{title children}] (jsx [:section {title} children]))
    (fn shout [{text}] (.toUpperCase text))
    (let ui {Box})
    (let jsxs [1 2])
    (let later (map (fn [n] (jsx [:i {key: n} n])) jsxs))
    (const FIXED (jsx [:hr]))
    ${cases.map(([markup]) => `(print (renderToStaticMarkup (jsx ${markup})))`).join("\n")}`);
  assert.deepEqual(stdout.trimEnd().split("\n"), cases.map(([, html]) => html));
  assert.equal(stderr, "", "neither hqlc nor React has a warning");
}

test("React renders it", () =>
  rendersAs([
    [`[:p.a.b#top {title: "t"} "x" 1 nil [:br]]`, `<p class="a b" id="top" title="t">x1<br/></p>`],
    [`[:p.a {className: "b"}]`, `<p class="a b"></p>`],
    [`[:p.a {className: (when false "b")}]`, `<p class="a"></p>`],
    [`[:p.a {...{className: "b", id: "i"}}]`, `<p class="a b" id="i"></p>`],
    [`[:<> [Box {title: "t"} [:b "x"]] [ui.Box] [shout {text: "y"}] FIXED]`, `<section title="t"><b>x</b></section><section></section>Y<hr/>`],
    [`[:p ...jsxs ...(map (fn [n] [:b n]) jsxs)]`, `<p>12<b>1</b><b>2</b></p>`],
    [`[:p later (->> jsxs (map (fn [n] [:b {key: n} n])) (take 1) vec)]`, `<p><i>1</i><i>2</i><b>1</b></p>`],
    [`[:p (.map jsxs (=> [:<> {key: $0} $0]))]`, `<p>12</p>`],
    [`[:p (when true [:a]) (and 1 [Box]) (let (x 1) (cond (> x 1) [:b] else [:i]))]`, `<p><a></a><section></section><i></i></p>`],
    [`[:p (match jsxs (case [___ 1 n] (if (> n 1)) [:b n]) (default [:i]))]`, `<p><b>2</b></p>`],
    [`[:p (if true ["a" "b"] nil) (getIn {a: {b: "c"}} [:a :b])]`, `<p>abc</p>`],
  ]));

test("the last key wins", async () => {
  const { stdout } = await run(`(let p {key: "spread", id: "i"})
    (print (.-key (jsx [:a {...p, key: "written"}])) (.-key (jsx [:a {key: "written", ...p}])) p.key)`);
  assert.equal(stdout, "written spread spread\n");
});

test("another runtime gets arrays for lazy sequences", async () => {
  const { stdout } = await run(
    `(import [toChildArray] from "preact")
     (let later (map inc [1 2]))
     (print (toChildArray (.-children (.-props (jsx [:p later (range 2) "x"])))))`,
    { jsxImportSource: "preact" },
  );
  assert.equal(stdout, "[ 2, 3, 0, 1, 'x' ]\n");
});
