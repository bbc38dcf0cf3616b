// `node --import hqlc/register app.hql`: Node loads HQL, and its stacks show HQL's lines.

import { register } from "node:module";
import { testRunner } from "./test-runner.js";

Object.defineProperty(globalThis, Symbol.for("hql.test"), { value: testRunner, writable: true });
process.setSourceMapsEnabled(true);
register("./hooks.js", import.meta.url);
