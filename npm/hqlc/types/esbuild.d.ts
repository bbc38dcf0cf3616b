export { default, hql, type Options } from "esbuild-plugin-hql";
