import { searchable } from "@/lib/console/text-search";
import type { RecordFacts } from "@/lib/engine/document";
import { fold } from "@/lib/engine/keys";

/** Whose a record is, and where it lies. */
export interface Placement {
  readonly owner: string | null;
  readonly group: string | null;
}

export interface PlacementColumns extends Placement {
  readonly ownerFolded: string | null;
  readonly groupFolded: string | null;
}

export function placementColumns({ owner, group }: Placement): PlacementColumns {
  return {
    owner,
    ownerFolded: owner === null ? null : fold(owner),
    group,
    groupFolded: group === null ? null : fold(group),
  };
}

export function plainText(...parts: string[]): string {
  return searchable(parts.join("\n"));
}

export function factsOf({ owner, group }: Placement): RecordFacts {
  return { owner, groups: group === null ? [] : [group] };
}
