import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { npm, ROOT } from "./checkout.mjs";

const INSTALLED = "node_modules/.package-lock.json";

/** @typedef {{ version?: string, optional?: boolean, dev?: boolean, devOptional?: boolean }} LockedPackage */

/** @param {string} lockfile @returns {Record<string, LockedPackage>} */
function packagesIn(lockfile) {
  return JSON.parse(readFileSync(join(ROOT, lockfile), "utf8")).packages ?? {};
}

/**
 * npm writes its own record of node_modules last, so an install that broke off does not count.
 * @param {{ development: boolean }} wanted @returns {boolean}
 */
export function isInstalled({ development }) {
  const installed = existsSync(join(ROOT, INSTALLED)) ? packagesIn(INSTALLED) : {};
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional, dev, devOptional }]) =>
      path === "" || optional || ((dev || devOptional) && !development) || installed[path]?.version === version,
  );
}

/** @returns {void} */
export function install() {
  if (isInstalled({ development: true })) return;
  console.error("Installing dependencies…");
  npm(["ci", "--include=dev", "--ignore-scripts"]);
}
