import type { Plugin } from "vite";
import type { Options } from "./options.js";

export type { Options };

/** Returns a Vite plugin that compiles `.hql` files. */
export function hql(options?: Options): Plugin;
export default hql;
