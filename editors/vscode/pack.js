// Writes the extension's .vsix, for `npm run pack`.

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { bundleNotices } from "../../npm/pack/notices.js";
import { repository } from "../../npm/pack/tools.js";
import { grammar } from "./grammar.js";

const source = fileURLToPath(new URL(".", import.meta.url));
const COPIED = ["README.md", "language-configuration.json"];

/**
 * Returns the path of the file that it wrote.
 * @param {string} destination A folder.
 * @param {string} version
 */
export async function packExtension(destination, version) {
  const folder = mkdtempSync(join(tmpdir(), "hqlc-vsix-"));
  try {
    const { metafile } = await build({
      absWorkingDir: repository,
      entryPoints: [join(source, "src/extension.js")],
      outfile: join(folder, "extension.cjs"),
      bundle: true,
      minify: true,
      metafile: true,
      platform: "node",
      target: "node20",
      external: ["vscode"],
    });
    const written = {
      "hql.tmLanguage.json": JSON.stringify(grammar(), null, 2),
      "THIRD-PARTY-NOTICES.txt": bundleNotices(metafile),
    };
    const manifest = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
    const files = ["extension.cjs", ...COPIED, ...Object.keys(written)];
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, version, files }, null, 2));
    for (const [name, text] of Object.entries(written)) writeFileSync(join(folder, name), text);
    for (const name of COPIED) cpSync(join(source, name), join(folder, name));

    const packagePath = join(destination, `hql-${version}.vsix`);
    await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
    return packagePath;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
