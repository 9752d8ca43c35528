// These scripts are plain JavaScript without dependencies, since they run before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} path from the root of the checkout @returns {string | undefined} */
export function readIfPresent(path) {
  const file = join(ROOT, path);
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

/** @typedef {Omit<import("node:child_process").SpawnSyncOptions, "env"> & { env?: Record<string, string> }} Options */

/**
 * Ends this process if the program fails.
 * @param {string} program @param {string[]} args @param {Options} [options] @returns {void}
 */
export function run(program, args, options = {}) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", ...options.env };
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options, env });
  if (status === 0) return;
  console.error(`Failed: ${[program, ...args].join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(status ?? 1);
}

/** @param {string[]} args @param {Options} [options] @returns {void} */
export function npm(args, options = {}) {
  run("npm", args, { shell: process.platform === "win32", ...options });
}

/**
 * Runs the command of an installed package, and never fetches one.
 * @param {string} command @param {string[]} args @param {Options} [options] @returns {void}
 */
export function tool(command, args, options = {}) {
  run(join(ROOT, "node_modules", ".bin", command), args, { shell: process.platform === "win32", ...options });
}
