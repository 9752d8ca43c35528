import { execFileSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** Inside the checkout, so that it finds the installed packages. */
const COPY = join(ROOT, ".unfiltered");
const PARTS = "app components lib drizzle dist instrumentation.ts package.json tsconfig.json postcss.config.mjs".split(
  " ",
);

const MIDDLEWARE = `
export const config = { runtime: "nodejs", matcher: "/((?!_next/static/).*)" };
export function middleware() {}
`;

const CONFIG = `
import config from "../next.config.mjs";
export default config;
`;

/** Builds the product once more with a middleware that does nothing, and gives its server. Removed at exit. */
export function buildUnfiltered(): string {
  const remove = (): void => rmSync(COPY, { recursive: true, force: true });
  remove();
  process.once("exit", remove);
  for (const part of PARTS) cpSync(join(ROOT, part), join(COPY, part), { recursive: true });
  writeFileSync(join(COPY, "middleware.ts"), MIDDLEWARE);
  writeFileSync(join(COPY, "next.config.mjs"), CONFIG);
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
  execFileSync(process.execPath, [join(ROOT, "node_modules/next/dist/bin/next"), "build"], { cwd: COPY, env });
  return join(COPY, "dist", "server.js");
}
