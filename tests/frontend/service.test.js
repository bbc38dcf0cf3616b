import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { hql } from "esbuild-plugin-hql";
import { macroFile, macroUser, project, repository } from "./support.js";

const hqlc = process.env.HQLC;
const hello = { "main.hql": `(print "hello")` };

async function build(dir, options, entry = "main.hql") {
  const plugins = [hql(options)];
  const settings = { absWorkingDir: dir.root, entryPoints: [entry], bundle: true, write: false, logLevel: "silent" };
  return (await esbuild.build({ ...settings, plugins })).outputFiles[0].text;
}

/** Writes a shell script to stand in for hqlc. It notes its process id each time it starts. */
function standIn(dir, script = `exec "${hqlc}" "$@"`) {
  dir.write("stand-in", `#!/bin/sh\ncd "${dir.root}"\necho $$ >> pids\n${script}\n`, { mode: 0o755 });
  return { binary: dir.path("stand-in") };
}

const pids = (dir) => readFileSync(dir.path("pids"), "utf8").trim().split("\n").map(Number);

test("one process serves all files and builds", async () => {
  const names = Array.from({ length: 20 }, (_, i) => `m${i}.hql`);
  const dir = project(Object.fromEntries(names.map((name) => [name, `(print "in ${name}")`])));
  const options = standIn(dir);
  const outputs = await Promise.all(names.map((name) => build(dir, options, name)));
  names.forEach((name, i) => assert.ok(outputs[i].includes(`"in ${name}"`), outputs[i]));
  assert.equal(pids(dir).length, 1);
});

test("a rebuild compiles only what changed", async () => {
  const noisy = (word) => `(macro noisy [] (print "${word}") 1)\n(print (noisy))`;
  const dir = project({
    "main.js": `import "./user.hql"; import "./bystander.hql";`,
    "user.hql": `${macroUser}\n${noisy("user")}`,
    "macros.hql": macroFile(1),
    "bystander.hql": noisy("bystander"),
  });
  const options = standIn(dir, `exec "${hqlc}" "$@" 2> printed`);
  await build(dir, options, "main.js");
  dir.write("macros.hql", macroFile(2));
  await build(dir, options, "main.js");
  assert.deepEqual(readFileSync(dir.path("printed"), "utf8").trim().split("\n").sort(), ["bystander", "user", "user"]);
});

test("a process that dies between builds is replaced", async () => {
  const dir = project(hello);
  const options = standIn(dir);
  await build(dir, options);
  process.kill(pids(dir)[0], "SIGKILL");
  assert.match(await build(dir, options), /hello/);
  assert.equal(pids(dir).length, 2);
});

test("a request that meets a crash is sent again, but only once", async () => {
  const crash = `echo '{"protocol":1}'; read request; exit 3`;
  const once = project(hello);
  assert.match(await build(once, standIn(once, `[ -e crashed ] && exec "${hqlc}" "$@"; touch crashed; ${crash}`)), /hello/);

  const always = project(hello);
  await assert.rejects(build(always, standIn(always, crash)), /stopped unexpectedly \(exit status 3\)/);
  assert.equal(pids(always).length, 2);
});

test("the wrong program gets an error that says what to do", async () => {
  for (const [script, expected] of [
    [`echo '{"protocol":99}'; read request`, /protocol 99.*Update esbuild-plugin-hql/],
    ["echo hello", /is not the HQL compiler.*go install/],
    ["exit 2", /did not start.*exit status 2.*go install/],
  ]) {
    const dir = project(hello);
    await assert.rejects(build(dir, standIn(dir, script)), expected);
  }
  const dir = project(hello);
  await assert.rejects(build(dir, { binary: dir.path("main.hql") }), /could not be run \(EACCES\)/);
});

test("the binary comes from the option, then HQLC, then PATH", async (t) => {
  const { PATH } = process.env;
  t.after(() => Object.assign(process.env, { PATH, HQLC: hqlc }));
  const dir = project(hello);

  process.env.PATH = dirname(hqlc) + delimiter + PATH;
  process.env.HQLC = dir.path("absent");
  assert.match(await build(dir, { binary: hqlc }), /hello/);
  await assert.rejects(build(dir), /absent" was not found/);

  delete process.env.HQLC;
  process.env.PATH = dir.root;
  await assert.rejects(build(dir), /"hqlc" was not found.*go install/);
  process.env.PATH = dirname(hqlc);
  assert.match(await build(dir), /hello/);
});

// No bundler takes part here, as its own handles would keep Node running.
test("Node waits for each reply, then exits, and so does the compiler", async () => {
  const compiler = pathToFileURL(join(repository, "npm/esbuild-plugin-hql/src/compiler.js"));
  const dir = project(hello);
  dir.write(
    "script.mjs",
    `import { Compiler } from "${compiler}";
     const compiler = new Compiler(${JSON.stringify(standIn(dir))}, { bundle: true, sourceMap: false });
     for (const round of [1, 2]) {
       const { code } = await compiler.compile(${JSON.stringify(dir.path("main.hql"))});
       console.log(round, code.includes("hello"));
     }`,
  );
  // The compiler shares the script's standard error, so this returns only when both have gone.
  assert.equal(await dir.node("script.mjs"), "1 true\n2 true\n");
});
