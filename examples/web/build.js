import { build } from "esbuild";
import { hql } from "hqlc/esbuild";

await build({
  entryPoints: ["index.html", "src/main.js", "src/style.css"],
  loader: { ".html": "copy" },
  outdir: "dist",
  format: "esm",
  bundle: true,
  minify: true,
  sourcemap: true,
  logLevel: "info",
  plugins: [hql()],
});
