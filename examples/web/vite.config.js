import { hql } from "esbuild-plugin-hql/vite";

export default { plugins: [hql()] };
