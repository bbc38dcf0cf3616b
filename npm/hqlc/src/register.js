// `node --import hqlc/register app.hql`: Node loads HQL, and its stacks show HQL's lines.

import { register } from "node:module";

process.setSourceMapsEnabled(true);
register("./hooks.js", import.meta.url);
