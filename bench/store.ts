// What writing, starting and backing up cost at 100,000 users: `npx tsx bench/store.ts`.
// It measures the embedded store in a temporary folder, or the empty database that BENCH_DATABASE_URL names.
import { mkdtemp, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { openCore } from "@/lib/core/open";
import { RELEASE } from "@/lib/core/release";
import { readSettings } from "@/lib/core/settings";
import type { Change } from "@/lib/engine/schema";
import { restoreBackup } from "@/lib/store/backup/restore";
import { takeBackup } from "@/lib/store/backup/take";

const USERS = 100_000;
const GROUPS = 5000;
const SMALL_CHANGES = 50;

const folder = await mkdtemp(join(tmpdir(), "mug-bench-"));
const backup = join(folder, "backup.gz");
const settings = readSettings({
  DATABASE_URL: process.env.BENCH_DATABASE_URL,
  MUG_DATA_DIR: folder,
  MUG_LOG_LEVEL: "warn",
});
let core = await openCore(settings);

function many<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index));
}

async function commit(change: Change): Promise<void> {
  await core.store.commit({ actor: "bootstrap", source: "bench", change });
}

/** A decision that arrives meanwhile waits as long as the event loop is held. */
async function measure(what: string, work: () => Promise<unknown>): Promise<void> {
  const held = monitorEventLoopDelay({ resolution: 1 });
  held.enable();
  await sleep(5);
  const started = performance.now();
  await work();
  const seconds = (performance.now() - started) / 1000;
  await sleep(5);
  held.disable();
  const [p99, longest] = [held.percentile(99), held.max].map((nanoseconds) => Math.round(nanoseconds / 1e6));
  console.log(`${what}: ${seconds.toFixed(1)} s; event loop held ${p99} ms at p99, ${longest} ms at most`);
}

async function smallChanges(size: string): Promise<void> {
  const times: number[] = [];
  for (let index = 0; index < SMALL_CHANGES; index++) {
    const user = `new ${size} ${index}`;
    const started = performance.now();
    await commit({ put: { users: [{ key: user }], memberships: [{ user, group: "g0" }] } });
    times.push(performance.now() - started);
  }
  console.log(`adding a user, ${size}: median ${times.sort((a, b) => a - b)[SMALL_CHANGES / 2]?.toFixed(1)} ms`);
}

try {
  if ((await core.store.current()).revision > 0) throw new Error("BENCH_DATABASE_URL must name an empty database.");
  await commit({ put: { groups: [{ key: "g0" }] } });
  await smallChanges("empty");
  const put = {
    groups: many(GROUPS - 1, (index) => ({ key: `g${index + 1}`, parent: `g${Math.floor(index / 8)}` })),
    users: many(USERS, (index) => ({ key: `u${index}`, name: `User ${index}`, email: `u${index}@example.org` })),
    memberships: many(USERS, (index) => ({ user: `u${index}`, group: `g${index % GROUPS}` })),
  };
  await measure(`one change of ${USERS} users with their memberships and ${GROUPS} groups`, () => commit({ put }));
  await smallChanges("full");
  await measure("backup", () => takeBackup(settings, RELEASE, backup));
  console.log(`backup size: ${((await stat(backup)).size / 1e6).toFixed(1)} MB`);
  await core.close();
  await measure("restore", () => restoreBackup(settings, RELEASE, backup, { replace: true }));
  await measure("start", async () => {
    core = await openCore(settings);
  });
  const users = put.users.map(({ key }) => ({ key }));
  await measure(`deleting ${USERS} users`, () => commit({ delete: { users } }));
} finally {
  await core.close();
  await rm(folder, { recursive: true });
}
