import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Logger } from "pino";
import type { AccessLog } from "./access-log-writer";
import { rowsOf } from "./bulk";
import type { Connection } from "./connection";
import type { Database } from "./store";

const INTERVAL_MS = 60_000;

/**
 * What PostgreSQL's background processes would do. The embedded store has none, so without this its write-ahead log
 * and its dead rows would only grow.
 */
export async function tidyEmbedded(db: Database): Promise<void> {
  await db.execute(sql`select pg_stat_force_next_flush()`);
  const worn = await rowsOf<{ name: string }>(
    db,
    sql`select relname as name from pg_stat_user_tables
        where schemaname = 'public' and greatest(n_dead_tup, n_mod_since_analyze) > 500 + n_live_tup / 5`,
  );
  for (const { name } of worn) {
    await db.execute(sql`vacuum (analyze) ${sql.identifier(name)}`);
    await sleep(20);
  }
  await db.execute(sql`checkpoint`);
}

/** Returns the way to stop it. */
export function startUpkeep(connection: Connection, accessLog: AccessLog, log: Logger): () => Promise<void> {
  let running: Promise<void> | undefined;

  async function run(): Promise<void> {
    try {
      await accessLog.prune();
      if (connection.kind === "embedded") await tidyEmbedded(connection.db);
    } catch (error) {
      log.warn({ err: error }, "The store's upkeep failed, and will be tried again");
    }
    running = undefined;
  }

  const timer = setInterval(() => {
    running ??= run();
  }, INTERVAL_MS).unref();

  return async () => {
    clearInterval(timer);
    await running;
  };
}
