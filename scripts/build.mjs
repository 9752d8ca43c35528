import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.mjs";
import { ROOT, readIfPresent } from "./checkout.mjs";
import { fingerprint } from "./fingerprint.mjs";
import { install, isInstalled } from "./install.mjs";
import { exclusively } from "./lock.mjs";
import { buildPages } from "./pages.mjs";

const SHARED_SOURCES = ["lib", "scripts", "package.json", "package-lock.json", "tsconfig.json"];

/** @typedef {{ name: string, stamp: string, sources: string[], make: () => void | Promise<void> }} Target */

/** @type {Target} */
export const BUNDLES = {
  name: "the server and the libraries",
  stamp: "dist/fingerprint",
  sources: [...SHARED_SOURCES, "server", "bin", "tsconfig.libraries.json"],
  make: bundle,
};

/** @type {Target} */
export const PAGES = {
  name: "the pages",
  stamp: ".next/fingerprint",
  sources: [
    ...SHARED_SOURCES,
    "app",
    "components",
    "middleware.ts",
    "instrumentation.ts",
    "next.config.mjs",
    "postcss.config.mjs",
  ],
  make: buildPages,
};

/** @param {Target} target @returns {boolean} */
function isCurrent({ stamp, sources }) {
  return readIfPresent(stamp) === fingerprint(sources);
}

/**
 * Installs and builds whatever is not up to date.
 * @param {Target[]} targets @param {{ development?: boolean }} [needs] whether the development tools are needed too
 * @returns {Promise<void>}
 */
export async function bringUpToDate(targets, { development = false } = {}) {
  if (isInstalled({ development }) && targets.every(isCurrent)) return;
  await exclusively(async () => {
    install();
    for (const target of targets) {
      if (isCurrent(target)) continue;
      console.error(`Building ${target.name}…`);
      const built = fingerprint(target.sources);
      await target.make();
      writeFileSync(join(ROOT, target.stamp), built);
    }
  });
}
