// The process behind `npm start`, `npm run demo` (--demo) and `npm run dev` (--dev).
import { fileURLToPath } from "node:url";
import type { Core } from "@/lib/core/core";
import { serve } from "./serve";

async function loadSample(core: Core): Promise<void> {
  const { loadDemo } = await import("@/lib/demo/load");
  const people = await loadDemo(core, { password: process.env.MUG_DEMO_PASSWORD });
  const widthOf = (column: "user" | "password"): number => Math.max(...people.map((person) => person[column].length));
  const rows = people.map(
    ({ user, password, name, about }) =>
      `  ${user.padEnd(widthOf("user"))}  ${password.padEnd(widthOf("password"))}  ${name}: ${about}`,
  );
  console.log(`\nThe sample institute is loaded. Sign in at ${core.settings.url} as:\n\n${rows.join("\n")}\n`);
}

try {
  await serve({
    root: fileURLToPath(new URL("..", import.meta.url)),
    development: process.argv.includes("--dev"),
    prepare: process.argv.includes("--demo") ? loadSample : undefined,
  });
} catch (error) {
  console.error(`mug-rbac: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
// Next.js leaves timers behind.
process.exit();
