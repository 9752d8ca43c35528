// The global set-up of Vitest and Playwright alike. Workers inherit the variables that it sets.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dropDatabases } from "./database";
import { postgresPrograms, startPostgres } from "./postgres";

export default async function setUp() {
  const { env } = process;
  const own = !env.TEST_DATABASE_URL && postgresPrograms() ? await startPostgres() : undefined;
  if (own) env.TEST_DATABASE_URL = own.url;
  if (!env.TEST_DATABASE_URL) {
    if (env.CI === "true") throw new Error("CI needs PostgreSQL: install it, or set TEST_DATABASE_URL.");
    console.warn(
      "PostgreSQL was not found, so the suites that need it are skipped: the PostgreSQL half of the store's tests, many servers, and outages. Install it or set TEST_DATABASE_URL to run them.",
    );
  }
  const folder = await mkdtemp(join(tmpdir(), "mug-test-"));
  env.TEST_RUN_FOLDER = folder;

  return async () => {
    await (own ? own.remove() : dropDatabases());
    await rm(folder, { recursive: true, force: true });
  };
}
