import type { Plugin } from "esbuild";
import type { Options } from "./options.js";

export type { Options };

/** Returns an esbuild plugin that compiles `.hql` files. */
export function hql(options?: Options): Plugin;
export default hql;
