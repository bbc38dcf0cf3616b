export { default, hql } from "esbuild-plugin-hql";
