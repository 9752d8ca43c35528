import { existsSync, lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, tool } from "./checkout.mjs";

const LINKS = join(ROOT, ".next", "node_modules");

/** @returns {string[]} */
function linkNames() {
  return readdirSync(LINKS).flatMap((name) =>
    lstatSync(join(LINKS, name)).isSymbolicLink()
      ? [name]
      : readdirSync(join(LINKS, name)).map((inner) => `${name}/${inner}`),
  );
}

/**
 * Turbopack imports an unbundled package as `name-HASH`, through a symbolic link, and npm packs no links.
 * Under its own name the package is found wherever the build is installed.
 * @returns {void}
 */
function importByOwnName() {
  if (!existsSync(LINKS)) return;
  const names = linkNames();
  const server = join(ROOT, ".next", "server");
  for (const file of readdirSync(server, { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".js")) continue;
    const code = readFileSync(join(server, file), "utf8");
    const mended = names.reduce((text, name) => text.replaceAll(name, name.replace(/-[\da-f]+$/, "")), code);
    if (mended !== code) writeFileSync(join(server, file), mended);
  }
  rmSync(LINKS, { recursive: true });
}

/**
 * Writes .next/.
 * @returns {void}
 */
export function buildPages() {
  tool("next", ["build"], { env: { NODE_ENV: "production" } });
  importByOwnName();
}
