import type { Plugin } from "vite";
import type { Options } from "./options.js";

export type { Options };

/** Returns the plugins that compile `.hql` files in Vite or Rollup. */
export function hql(options?: Options): Plugin[];
export default hql;
