import { HAS_HP_LABS, hpLabsDocument } from "@/test/hp-labs";
import { type Organisation, organisation } from "./organisation";

export type Subject = readonly [name: string, make: () => Organisation];

const NO_GROUPS = { settings: { maxRolesPerUser: 1000 }, subsystems: [], groups: [], memberships: [], exclusions: [] };

/** The policies that decisions are measured on. */
export const SUBJECTS: readonly Subject[] = [
  ["10,000 users", () => organisation(10_000)],
  ["100,000 users", () => organisation(100_000)],
  ...(HAS_HP_LABS
    ? [["americas_large", () => ({ ...NO_GROUPS, ...hpLabsDocument("americas_large"), format: 1 })] as Subject]
    : []),
];
