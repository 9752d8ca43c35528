import type { PolicyData } from "@/lib/engine/data";
import { type ChosenRange, type Grant, holderOf } from "@/lib/engine/document";
import type { Change } from "@/lib/engine/schema";
import { holderWords, operationWords } from "./entity-names";
import { byName, type Named, named } from "./name-order";
import { type Reader, Visibility } from "./visibility";
import { asText, words } from "./words";

export type SubgroupFate = "keep" | "delete";

/** One change that deletes a group and clears what would make it `in_use`. */
export interface GroupDeletion {
  readonly change: Change;
  readonly subgroups: readonly Named[];
  /** How many groups go, and how many people lose a membership. */
  readonly groups: number;
  readonly members: number;
  readonly clearedRanges: readonly ClearedRange[];
  /** Something that the caller may not read stands in the way. */
  readonly blocked: boolean;
}

export interface ClearedRange {
  readonly grant: string;
  readonly isDeny: boolean;
  /** Its range would name no group, so the grant goes. */
  readonly removed: boolean;
}

export function groupDeletion(reader: Reader, key: string, fate: SubgroupFate): GroupDeletion {
  const { data } = reader.policy;
  const visible = new Visibility(reader);
  const group = visible.requireGroup(key);
  const children = data.childrenOf(group.key);
  const going = new Set(fate === "delete" ? data.subtreeOf(group.key) : [group.key]);
  const heirs = fate === "keep" ? children : [];
  const naming = grantsNaming(data, going).map((grant) => ({ grant, range: without(grant.range, going, heirs) }));

  const readsGrant = ({ grant }: (typeof naming)[number]): boolean =>
    visible.readsAccessOf(holderOf(grant)) &&
    [...grant.range.groups, ...grant.range.subtrees].every((other) => visible.readsGroup(other));
  const touched = [...going, ...heirs, ...(heirs.length && group.parent !== undefined ? [group.parent] : [])];
  const blocked = !touched.every((other) => visible.readsGroup(other)) || !naming.every(readsGrant);
  const readable = [...going].filter((other) => visible.readsGroup(other));

  const change: Change = {
    put: {
      groups: heirs.map((heir) => ({ key: heir, parent: group.parent ?? null })),
      grants: naming.flatMap(({ grant, range }) => (range ? [{ ...grant, range }] : [])),
    },
    delete: {
      groups: [...going].map((gone) => ({ key: gone })),
      grants: naming.flatMap(({ grant: { range: _, ...identity }, range }) => (range ? [] : [identity])),
    },
  };
  return {
    change: blocked ? {} : change,
    subgroups: children
      .flatMap((child) => visible.findGroup(child) ?? [])
      .sort(byName)
      .map(named),
    groups: readable.length,
    members: new Set(readable.flatMap((gone) => visible.membersOf(gone))).size,
    clearedRanges: naming.filter(readsGrant).map(({ grant, range }) => ({
      grant: asText(words`${operationWords(data, grant)} for ${holderWords(data, holderOf(grant))}`),
      isDeny: grant.effect === "deny",
      removed: !range,
    })),
    blocked,
  };
}

/** A grant that one of these groups holds goes with it, so it is in nobody's way. */
function grantsNaming(data: PolicyData, groups: ReadonlySet<string>): (Grant & { range: ChosenRange })[] {
  const found: (Grant & { range: ChosenRange })[] = [];
  for (const grant of data.all("grants")) {
    const { range, group } = grant;
    if (typeof range === "string" || (group !== undefined && groups.has(group))) continue;
    if ([...range.groups, ...range.subtrees].some((key) => groups.has(key))) found.push({ ...grant, range });
  }
  return found;
}

/** Subgroups that stay take their parent's place among the subtrees, so the range still covers them. */
function without(
  range: ChosenRange,
  going: ReadonlySet<string>,
  heirs: readonly string[],
): { groups: string[]; subtrees: string[] } | undefined {
  const groups = range.groups.filter((key) => !going.has(key));
  const subtrees = [...new Set(range.subtrees.flatMap((key) => (going.has(key) ? heirs : [key])))];
  return groups.length || subtrees.length ? { groups, subtrees } : undefined;
}
