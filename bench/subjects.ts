import { HAS_HP_LABS, hpLabsDocument } from "@/test/hp-labs";
import { type Organisation, organisation } from "./organisation";

export type Subject = readonly [name: string, make: () => Organisation];

export const SIZES: readonly number[] = [1000, 10_000, 100_000];

const NO_GROUPS = { settings: { maxRolesPerUser: 1000 }, subsystems: [], groups: [], memberships: [], exclusions: [] };

/** The policies that decisions are measured on. */
export const SUBJECTS: readonly Subject[] = [
  ...SIZES.map((size): Subject => [`${size.toLocaleString("en")} users`, () => organisation(size)]),
  ...(HAS_HP_LABS
    ? [["americas_large", () => ({ ...NO_GROUPS, ...hpLabsDocument("americas_large"), format: 1 })] as Subject]
    : []),
];
