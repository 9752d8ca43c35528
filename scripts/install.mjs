import { npm, readIfPresent } from "./checkout.mjs";

/**
 * npm writes its own record of node_modules last, so an install that broke off does not count.
 * @param {{ development: boolean }} wanted
 */
export function isInstalled({ development }) {
  const installed = JSON.parse(readIfPresent("node_modules/.package-lock.json") ?? "{}").packages ?? {};
  return Object.entries(JSON.parse(readIfPresent("package-lock.json")).packages).every(
    ([path, { version, optional, dev, devOptional }]) =>
      path === "" || optional || ((dev || devOptional) && !development) || installed[path]?.version === version,
  );
}

export function install() {
  if (isInstalled({ development: true })) return;
  console.error("Installing dependencies…");
  npm(["ci", "--include=dev", "--ignore-scripts"]);
}
