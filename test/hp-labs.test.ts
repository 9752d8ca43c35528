import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { succeeded } from "./api-client";
import { QUICKEST_STORE, type StoreKind } from "./database";
import { HAS_HP_LABS, HP_LABS, hpLabsDocument, hpLabsPairs, operationOf, userKey } from "./hp-labs";
import { startApi } from "./server";

const BATCH = 10_000;
const MOST_PAIRS = 300_000;
const SAMPLE = 100_000;

/** Every pair; or, where those are too many, the allowed ones and a seeded sample of the others. */
function questionsFor(allowed: [number, number][]) {
  const users = [...new Set(allowed.map(([user]) => user))];
  const permissions = [...new Set(allowed.map(([, permission]) => permission))];
  const count = users.length * permissions.length;
  const pair = (index: number) => [users[index % users.length], permissions[Math.floor(index / users.length)]];
  if (count <= MOST_PAIRS) return Array.from({ length: count }, (_, index) => pair(index));
  return [...allowed, ...fc.sample(fc.noBias(fc.nat(count - 1)), { seed: 2008, numRuns: SAMPLE }).map(pair)];
}

describe.skipIf(!HAS_HP_LABS)("real entitlements, put through the API", () => {
  test.each(HP_LABS)("%s: after a restart, every user has exactly their permissions", async (name) => {
    const document = hpLabsDocument(name);
    const allowed = hpLabsPairs(name);
    const truth = new Set(allowed.map(String));
    const questions = questionsFor(allowed);
    const marks = [];
    const mark = () => marks.push(performance.now());

    const first = await startApi({ store: (process.env.TEST_STORE as StoreKind) ?? QUICKEST_STORE });
    mark();
    succeeded(await first.request("PUT", "/api/v1/policy", { body: document }));
    mark();
    await first.close();
    const api = await startApi({ env: first.env });
    mark();

    const wrong = [];
    for (let start = 0; start < questions.length; start += BATCH) {
      const batch = questions.slice(start, start + BATCH);
      const evaluations = batch.map(([user, permission]) => {
        const { module, operation } = operationOf(permission);
        return {
          subject: { type: "user", id: userKey(user) },
          resource: { type: module, id: "*" },
          action: { name: operation },
        };
      });
      const answers = succeeded(await api.request("POST", "/access/v1/evaluations", { body: { evaluations } })).body;
      wrong.push(...batch.filter((pair, index) => answers.evaluations[index].decision !== truth.has(String(pair))));
    }
    mark();
    await api.close();

    expect(wrong).toEqual([]);
    const [put, restart, asked] = marks.slice(1).map((at, index) => `${((at - marks[index]) / 1000).toFixed(1)} s`);
    console.info(
      `${name}: ${document.grants.length} grants put in ${put}, restart in ${restart}, ${questions.length} decisions (${allowed.length} pairs allowed) in ${asked}`,
    );
  });
});
