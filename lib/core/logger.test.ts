import { DrizzleQueryError } from "drizzle-orm";
import { expect, test } from "vitest";
import { createLogger } from "./logger";
import { readSettings } from "./settings";

const SECRET = "hunter2";
const TOKEN = SECRET.repeat(5);
const failedQuery = new DrizzleQueryError("insert into secrets values ($1)", [SECRET], new Error("disk full"));

test.each([
  ["a field", (log) => log.info({ password: SECRET, user: { token: SECRET } }, "kept")],
  ["a header", (log) => log.info({ request: { headers: { authorization: SECRET, cookie: SECRET } } }, "kept")],
  ["an address", (log) => log.info(`kept postgres://mug:${SECRET}@db/mug`)],
  ["a message", (log) => log.info(`kept ${TOKEN}`)],
  ["a failed query", (log) => log.error({ err: new Error("kept", { cause: failedQuery }) }, "failed")],
  ["a failed query, logged without a message", (log) => log.child({ part: "kept" }).error(failedQuery)],
])("a secret in %s stays out of the log", (_, write) => {
  const lines = [];
  write(createLogger(readSettings({ MUG_BOOTSTRAP_TOKEN: TOKEN }), { write: (line) => lines.push(line) }));
  const text = lines.join("");
  expect(JSON.parse(text)).toHaveProperty("level");
  expect(text).toContain("kept");
  expect(text).not.toContain(SECRET);
});
