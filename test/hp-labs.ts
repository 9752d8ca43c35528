// Real entitlements of five organisations, released by HP Labs (Ene et al., SACMAT 2008), with mined roles.
// They are not part of this repository: github.com/RoleMining/ConstrainedRM has them.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

const FOLDER = process.env.HP_LABS_DIR ?? fileURLToPath(new URL("../../shared/data/hp-labs", import.meta.url));

export const HP_LABS = ["healthcare", "domino", "emea", "firewall1", "americas_large"] as const;
export type Organisation = (typeof HP_LABS)[number];

export const HAS_HP_LABS = existsSync(FOLDER);
if (!HAS_HP_LABS) console.warn(`The HP Labs data is not in ${FOLDER} (HP_LABS_DIR), so its tests are skipped.`);

const OPERATIONS_PER_MODULE = 10;
const MODULES_PER_SECTION = 25;

export function hpLabsText(name: Organisation, file: "pairs" | "roles") {
  const path = `${FOLDER}/${name}.${file}.txt`;
  return (existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`))).toString();
}

const numbersIn = (line = "") => (line.match(/\d+/g) ?? []).map(Number);

export const userKey = (user: number) => `u${user}`;

/** The data has bare numbers, which are dealt into modules of ten. */
export const operationOf = (permission: number) => ({
  module: `m${Math.floor(permission / OPERATIONS_PER_MODULE)}`,
  operation: `p${permission}`,
});

/** The truth: who has which permission. */
export function hpLabsPairs(name: Organisation) {
  return hpLabsText(name, "pairs")
    .trim()
    .split("\n")
    .map((line) => numbersIn(line) as [user: number, permission: number]);
}

/** A policy document made from the roles file alone: users `u1`, roles `r1`, modules `m0`, operations `p1`. */
export function hpLabsDocument(name: Organisation) {
  const roles = hpLabsText(name, "roles")
    .trim()
    .split(/\n\s*\n/)
    .map((block) => {
      const [role, permissions, users] = block.split("\n");
      return { key: `r${numbersIn(role)[0]}`, permissions: numbersIn(permissions), users: numbersIn(users) };
    });
  const ascending = (numbers: number[]) => [...new Set(numbers)].sort((a, b) => a - b);

  const modules = new Map<string, { key: string; section: string[]; operations: { key: string }[] }>();
  for (const permission of ascending(roles.flatMap((role) => role.permissions))) {
    const { module, operation } = operationOf(permission);
    const section = [`Section ${Math.floor(modules.size / MODULES_PER_SECTION) + 1}`];
    if (!modules.has(module)) modules.set(module, { key: module, section, operations: [] });
    modules.get(module)?.operations.push({ key: operation });
  }

  return {
    format: 1,
    modules: [...modules.values()],
    roles: roles.map(({ key }) => ({ key })),
    users: ascending(roles.flatMap((role) => role.users)).map((user) => ({ key: userKey(user) })),
    assignments: roles.flatMap((role) => role.users.map((user) => ({ role: role.key, user: userKey(user) }))),
    grants: roles.flatMap((role) => role.permissions.map((number) => ({ role: role.key, ...operationOf(number) }))),
  };
}
