import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { freshDatabase } from "@/test/database";
import { rowsOf } from "./bulk";
import type { Connection } from "./connection";
import { connectEmbedded } from "./embedded";
import { tidyEmbedded } from "./upkeep";

let connection: Connection;
beforeAll(async () => {
  connection = await connectEmbedded((await freshDatabase("embedded")).MUG_DATA_DIR);
});
afterAll(() => connection.close());

test("a commit returns only after a real fsync", async () => {
  const fsync = vi.spyOn(fs, "fsyncSync");
  syncBuiltinESMExports();
  for (let count = 1; count <= 3; count++) {
    fsync.mockClear();
    await connection.db.execute(sql`insert into secrets values (${`name${count}`}, 'value')`);
    expect(fsync).toHaveBeenCalled();
  }
  fsync.mockRestore();
  syncBuiltinESMExports();
});

test("upkeep reclaims dead rows and ends the need for the write-ahead log so far", async () => {
  const { db } = connection;
  const measure = async () =>
    (
      await rowsOf<{ size: number; log: number }>(
        db,
        sql`select pg_relation_size('users')::int as size, (pg_current_wal_lsn() - redo_lsn)::int as log from pg_control_checkpoint()`,
      )
    )[0];
  await db.execute(sql`insert into users select n, n, null, false from generate_series(1, 3000) as n`);
  await db.execute(sql`delete from users`);
  const before = await measure();
  await tidyEmbedded(db);
  const after = await measure();
  expect(after.size).toBeLessThan(before.size / 10);
  expect(after.log).toBeLessThan(before.log / 10);
});
