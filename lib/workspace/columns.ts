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

const ACCENTS = /[\u0300-\u036f]/g;

/** Text without letter case or accents, so that searching and sorting do not depend on the database's locale. */
export function plainText(...parts: string[]): string {
  return parts.join("\n").normalize("NFKD").toLowerCase().replace(ACCENTS, "").replaceAll("ς", "σ").normalize("NFC");
}
