import type { Plugin } from "vite";
import type { Options } from "./options.js";

export type { Options };

/** Returns the Vite plugins that compile `.hql` files. */
export function hql(options?: Options): Plugin[];
export default hql;
