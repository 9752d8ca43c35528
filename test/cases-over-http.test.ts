import { sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { succeeded } from "./api-client";
import constraints from "./cases/constraints.json";
import decisions from "./cases/decisions.json";
import delegation from "./cases/delegation.json";
import institute from "./cases/institute.json";
import structure from "./cases/structure.json";
import { STORES } from "./database";
import { type Api, startApi } from "./server";
import { attempt } from "./store-client";

function evaluation({ user, roles, module, operation, record, method, path, subsystem }) {
  const resource = path
    ? { type: "route", id: path, properties: { subsystem } }
    : { type: module, id: record ? "1" : "*", properties: record };
  return { subject: { type: "user", id: user }, resource, action: { name: method ?? operation }, context: { roles } };
}

describe.each(STORES)("the worked examples through the API of the %s store", (store) => {
  let api: Api;
  beforeAll(async () => {
    api = await startApi({ store });
  });
  afterAll(() => api.close());

  /** Under a new stamp a server on PostgreSQL drops its copy, and reads the tables as if it had just started. */
  async function reload() {
    if (store === "postgres") await api.core.store.db.execute(sql`update policy_state set stamp = gen_random_uuid()`);
  }

  // The embedded store cannot be made to forget retired keys, on which only the examples of delegation depend.
  const cases = [...decisions, ...structure, ...(store === "postgres" ? [...constraints, ...delegation] : [])];

  test.each(cases)("$name", async (example) => {
    succeeded(await api.request("PUT", "/api/v1/policy", { body: institute }));
    await api.core.store.db.execute(sql`delete from retired_keys`);
    await reload();

    if (example.given) await api.change(example.given);
    if (example.change) {
      const token = example.actor === "bootstrap" ? api.token : await api.tokenFor(example.actor);
      expect(await attempt(api, example.change, token)).toBe(example.expect);
    }
    if (!example.then) return;
    await reload();
    const body = { evaluations: example.then.map(evaluation) };
    const { evaluations } = succeeded(await api.request("POST", "/access/v1/evaluations", { body })).body;
    expect(evaluations.map((answer) => (answer.decision ? "allow" : answer.context.reason))).toEqual(
      example.then.map((question) => question.expect),
    );
  });
});
