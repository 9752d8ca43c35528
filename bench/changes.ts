// Changes, loads and previews over HTTP, against servers in processes of their own.
import { setTimeout as pause } from "node:timers/promises";
import { BOOTSTRAP_TOKEN, succeeded } from "@/test/api-client";
import { freshDatabase, STORES, type StoreKind } from "@/test/database";
import { spawnApi } from "@/test/spawn-api";
import { type Organisation, organisation, TOP_GROUP } from "./organisation";
import { figureOf, interleaved, milliseconds, printTable, ratio, shown } from "./rounds";

type Server = Awaited<ReturnType<typeof spawnApi>>;
type Sized<Value> = { small: Value; large: Value };

const SIZES: Sized<number> = { small: 10_000, large: 100_000 };
const documents: Sized<Organisation> = { small: organisation(SIZES.small), large: organisation(SIZES.large) };
const texts: Sized<string> = { small: JSON.stringify(documents.small), large: JSON.stringify(documents.large) };

async function start(store: StoreKind): Promise<Server> {
  return spawnApi({ ...(await freshDatabase(store)), MUG_BOOTSTRAP_TOKEN: BOOTSTRAP_TOKEN, MUG_LOG_LEVEL: "error" });
}

/** Leaves the answer unread in memory, so that this process stays free to time decisions. */
async function send(server: Server, method: string, path: string, body?: string): Promise<void> {
  const headers = { authorization: `Bearer ${BOOTSTRAP_TOKEN}`, "content-type": "application/json" };
  const response = await fetch(server.url + path, { method, headers, body });
  if (!response.ok) throw new Error(await response.text());
  await response.body?.pipeTo(new WritableStream());
}

async function decide(server: Server, user: string): Promise<void> {
  const body = {
    subject: { type: "user", id: user },
    action: { name: "read" },
    resource: { type: "module-1", id: "*" },
  };
  succeeded(await server.request("POST", "/access/v1/evaluation", { body }));
}

function change(server: Server, put: unknown, query = ""): Promise<void> {
  return send(server, "POST", `/api/v1/changes${query}`, JSON.stringify({ put }));
}

/** Each call names another entity, so that it always alters something. */
const SMALL_CHANGES: Record<string, (step: number) => unknown> = {
  "one assignment": (step) => ({ assignments: [{ role: `role-${step % 8}`, user: `user-${step}` }] }),
  "one membership": (step) => ({ memberships: [{ user: `user-${step}`, group: `group-${step % 400}` }] }),
  "one grant": (step) => ({
    grants: [
      { role: `role-${step % 100}`, module: `module-${Math.floor(step / 100)}`, operation: "read", range: "group" },
    ],
  }),
};

const PREVIEWS: Record<string, unknown> = {
  "preview: a grant to everyone": {
    grants: [{ group: TOP_GROUP, module: "module-1", operation: "read", range: "subtree" }],
  },
  "preview: a role to everyone": { assignments: [{ group: TOP_GROUP, role: "role-0" }] },
};

function compared(rounds: number, trial: (size: keyof Sized<unknown>) => Promise<number>): Promise<Sized<number[]>> {
  return interleaved(rounds, { small: () => trial("small"), large: () => trial("large") });
}

/** Decisions are sent every 10 ms whether or not the last was answered, so a stall counts for all that it holds up. */
async function decisionsDuring(server: Server, work: Promise<unknown>): Promise<string[]> {
  let running = true;
  const duration = milliseconds(() => work).finally(() => {
    running = false;
  });
  const pending: Promise<number>[] = [];
  while (running) {
    pending.push(milliseconds(() => decide(server, `user-${(pending.length * 7919) % SIZES.large}`)));
    await pause(10);
  }
  const times = (await Promise.all(pending)).sort((a, b) => a - b);
  const latencies = [figureOf(times).median, times[Math.floor(times.length * 0.99)], times.at(-1)];
  return [`${((await duration) / 1000).toFixed(1)} s`, ...latencies.map((time) => `${time?.toFixed(0)} ms`)];
}

const scaling: string[][] = [];
const stalls: string[][] = [];
for (const store of STORES) {
  const add = (what: string, { small, large }: Sized<number[]>): void => {
    scaling.push([store, what, shown(small, " ms"), shown(large, " ms"), shown(ratio(large, small), "×")]);
  };
  const servers = {} as Sized<Server>;
  try {
    const loads = await compared(2, async (size) => {
      await servers[size]?.kill();
      servers[size] = await start(store);
      return milliseconds(() => send(servers[size], "PUT", "/api/v1/policy", texts[size]));
    });
    add("loading the whole document", loads);
    for (const [what, put] of Object.entries(PREVIEWS)) {
      add(what, await compared(3, (size) => milliseconds(() => change(servers[size], put, "?dryRun=true"))));
    }
    for (const [what, putAt] of Object.entries(SMALL_CHANGES)) {
      const steps: Sized<number> = { small: 0, large: 0 };
      const times = await compared(9, async (size) => {
        const round: number[] = [];
        while (round.length < 20) {
          const step = ++steps[size];
          round.push(
            await milliseconds(() =>
              change(servers[size], putAt(step)).then(() => decide(servers[size], `user-${step}`)),
            ),
          );
        }
        return figureOf(round).median;
      });
      add(`${what}, and the next decision`, times);
    }

    const { large } = servers;
    const staff = [
      "user,name,groups",
      ...documents.large.users.map(({ key }, index) => `new-${key},Sample,group-${index % 5000}`),
    ];
    const works: Record<string, () => Promise<unknown>> = {
      nothing: () => pause(3000),
      "exporting the policy": () => send(large, "GET", "/api/v1/policy"),
      "previewing a role to everyone": () => change(large, PREVIEWS["preview: a role to everyone"], "?dryRun=true"),
      "putting the whole document": () => send(large, "PUT", "/api/v1/policy", texts.large),
      "importing 100,000 more users": () => send(large, "POST", "/api/v1/import/users", staff.join("\n")),
    };
    for (const [what, work] of Object.entries(works))
      stalls.push([store, what, ...(await decisionsDuring(large, work()))]);
  } finally {
    for (const server of Object.values(servers)) await server.kill();
  }
}
printTable("Changes by size", ["Store", "Work", "10,000 users", "100,000 users", "Ratio"], scaling);
printTable(
  "Decisions over HTTP during other work, at 100,000 users",
  ["Store", "Work", "Takes", "Median", "p99", "Longest"],
  stalls,
);
