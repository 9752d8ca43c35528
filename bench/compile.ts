import { setTimeout as pause } from "node:timers/promises";
import { compile, type Policy } from "@/lib/engine/index";
import { organisation } from "./organisation";
import { printTable, shown } from "./rounds";

const ROUNDS = 5;

/** In megabytes, with the typed arrays that lie outside the heap. */
async function memory(): Promise<number> {
  if (!globalThis.gc) throw new Error("Run this with node --expose-gc.");
  globalThis.gc();
  await pause(50);
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

function compiled(text: string): { policy: Policy; took: number } {
  const document: unknown = JSON.parse(text);
  const start = performance.now();
  return { policy: compile(document), took: performance.now() - start };
}

async function round(text: string): Promise<number[]> {
  const empty = await memory();
  const { policy, took } = compiled(text);
  const cold = (await memory()) - empty;
  const start = performance.now();
  for (const { key } of policy.data.users.values()) policy.can(key, "module-0", "read");
  const first = ((performance.now() - start) * 1000) / policy.data.users.size;
  const warm = (await memory()) - empty;
  return policy.data.users.size > 0 ? [took, cold, first, warm] : [];
}

const rows: string[][] = [];
for (const size of [10_000, 100_000]) {
  const text = JSON.stringify(organisation(size));
  const rounds: number[][] = [];
  while (rounds.length < ROUNDS) rounds.push(await round(text));
  const columns = [" ms", " MB", " µs", " MB"].map((unit, column) =>
    shown(
      rounds.map((values) => values[column] as number),
      unit,
    ),
  );
  rows.push([size.toLocaleString("en"), ...columns]);
}
printTable(
  "Compiling",
  ["Users", "compile()", "Memory", "A user's first decision", "Memory once every user has asked"],
  rows,
);
