// Records a small installation as this release stores it: `npm run fixture`, once for each release that has a new
// migration. Earlier fixtures stay, since every later release must open them.
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { RELEASE } from "@/lib/core/release";
import { takeBackup } from "@/lib/store/backup/take";
import { contentsOf, fillInstallation } from "./installation";
import { startApi } from "./server";

const folder = fileURLToPath(new URL(`fixtures/installations/${RELEASE}`, import.meta.url));
const dataDir = await mkdtemp(join(tmpdir(), "mug-fixture-"));
const api = await startApi({ env: { MUG_DATA_DIR: dataDir } });
try {
  const { user, password, token } = await fillInstallation(api);
  const expected = { sampleCredentials: { user, password, token }, contents: await contentsOf(api) };
  await mkdir(folder, { recursive: true });
  await takeBackup(api.core.settings, RELEASE, join(folder, "backup.gz"));
  await writeFile(join(folder, "expected.json"), `${JSON.stringify(expected)}\n`);
  console.log(`Wrote ${folder}`);
} finally {
  await api.close();
  await rm(dataDir, { recursive: true });
}
