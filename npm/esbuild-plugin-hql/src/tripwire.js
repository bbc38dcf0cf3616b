import { randomUUID } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * A file that a bundler watches, so that a plugin can make it build again. A bundler starts to
 * watch a source only after hqlc has read it, and by itself would miss a save in between.
 */
export class Tripwire {
  path = join(tmpdir(), `hql-saved-during-build-${randomUUID()}`);

  trip() {
    writeFileSync(this.path, randomUUID(), { mode: 0o600 });
  }

  remove() {
    rmSync(this.path, { force: true });
  }
}
