import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import institute from "./cases/institute.json";
import { withSql } from "./database";
import { postgresPrograms, startPostgres } from "./postgres";
import { type Api, startApi } from "./server";
import { askOpen, attempt, exported, isOpen } from "./store-client";

const grants = (user: string) => [{ user, module: "orders", operation: "read" }];

describe.skipIf(!postgresPrograms())("when PostgreSQL fails", () => {
  let database: Awaited<ReturnType<typeof startPostgres>>;
  let api: Api;

  beforeAll(async () => {
    database = await startPostgres();
    api = await startApi({ env: { DATABASE_URL: database.url, MUG_LOG_LEVEL: "silent" }, policy: institute });
  });
  afterAll(async () => {
    await api?.close();
    await database?.remove();
  });

  async function expectOutage() {
    const answers = await Promise.all([
      askOpen(api, "bo", "projects", "read"),
      api.request("GET", "/api/health"),
      api.request("GET", "/api/v1/policy"),
      api.request("POST", "/api/v1/changes", { body: { put: { grants: grants("nil") } } }),
    ]);
    for (const { status, body } of answers) expect([status, body.code]).toEqual([503, "unavailable"]);
  }

  async function expectRecovery(user: string) {
    await expect.poll(async () => (await api.request("GET", "/api/health")).status, { timeout: 60_000 }).toBe(200);
    expect(await isOpen(api, "nil", "orders", "read")).toBe(false);
    await api.change({ put: { grants: grants(user) } });
    expect(await isOpen(api, user, "orders", "read")).toBe(true);
  }

  test("stopped: nothing is allowed, and the server recovers by itself", async () => {
    expect(await isOpen(api, "bo", "projects", "read")).toBe(true);
    await database.stop();
    await expectOutage();
    await expect(startApi({ env: api.env })).rejects.toThrow(/Cannot use .* DATABASE_URL/);
    await database.start();
    await expectRecovery("ada");
  });

  test("hung: nothing is allowed, and the server recovers by itself", async () => {
    const main = await database.mainProcess();
    const sessions = await withSql(
      database.url,
      (sql) => sql`select pid from pg_stat_activity where pid <> pg_backend_pid()`,
    );
    const processes = [main, ...sessions.map((session) => session.pid)];
    for (const pid of processes) process.kill(pid, "SIGSTOP");
    try {
      await expectOutage();
    } finally {
      for (const pid of processes.toReversed()) process.kill(pid, "SIGCONT");
    }
    await expectRecovery("cy");
  });

  test("a commit whose answer is lost is 503, yet obeyed at once, and safe to send again", async () => {
    let loseAnswer = false;
    const relay = createServer((client) => {
      const server = connect(Number(new URL(database.url).port), "127.0.0.1");
      let committing = false;
      client.on("data", (data) => {
        committing = loseAnswer && data.includes("commit\0");
        server.write(data);
      });
      server.on("data", (data) => (committing ? client.destroy() : client.write(data)));
      client.on("error", () => {}).on("close", () => server.destroy());
      server.on("error", () => {}).on("close", () => client.destroy());
    }).listen(0, "127.0.0.1");
    await once(relay, "listening");
    const port = String((relay.address() as AddressInfo).port);
    const behind = await startApi({ env: { DATABASE_URL: Object.assign(new URL(database.url), { port }).href } });
    try {
      const { revision } = await exported(behind);
      loseAnswer = true;
      expect(await attempt(behind, { put: { grants: grants("di") } })).toBe("unavailable");
      loseAnswer = false;
      expect(await isOpen(behind, "di", "orders", "read")).toBe(true);
      expect(await behind.change({ put: { grants: grants("di") } })).toBe(revision + 1);
    } finally {
      await behind.close();
      relay.close();
    }
  });

  test("a database that comes back with another history under the same revision is read anew", async () => {
    await api.change({ put: { grants: grants("gus") } });
    expect(await isOpen(api, "gus", "orders", "read")).toBe(true);
    await withSql(database.url, (sql) =>
      sql`delete from grants where "user" = 'gus'; update policy_state set stamp = gen_random_uuid()`.simple(),
    );
    expect(await isOpen(api, "gus", "orders", "read")).toBe(false);
  });
});
