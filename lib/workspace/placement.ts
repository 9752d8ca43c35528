import type { Named } from "@/lib/console/name-order";
import type { PolicyData } from "@/lib/engine/data";
import { Refusal } from "@/lib/engine/refusal";
import { demand } from "@/lib/filter/demand";
import type { Asking } from "@/lib/http/endpoint";
import { factsOf, type Placement } from "./columns";

type Wanted = { readonly [Field in keyof Placement]?: Placement[Field] | undefined };

/** The caller's own, in the first of their groups. */
export function ownPlacement({ caller }: Asking): Placement {
  return { owner: caller.access.user?.key ?? null, group: caller.access.groups[0] ?? null };
}

/** Where a record is to lie, in stored spellings, if the operation is allowed there. What is left out stays. */
export function place(asking: Asking, module: string, operation: string, wanted: Wanted, now: Placement): Placement {
  const { data } = asking.policy;
  const { owner = now.owner, group = now.group } = wanted;
  demand(asking, module, operation, factsOf({ owner, group }));
  // A record may go on naming an owner or a group that has been deleted since.
  return {
    owner: owner === null || owner === now.owner ? owner : (data.findUser(owner)?.key ?? refuseUnknown("owner", owner)),
    group:
      group === null || group === now.group ? group : (data.groups.get(group)?.key ?? refuseUnknown("group", group)),
  };
}

function refuseUnknown(field: "owner" | "group", key: string): never {
  const message = `There is no ${field === "owner" ? "user" : "group"} "${key}".`;
  throw new Refusal("unknown_reference", message, [{ code: "unknown_reference", path: field, message }]);
}

/** An owner or a group as a screen shows it. */
export interface Party extends Named {
  readonly deleted: boolean;
}

export function userParty(data: PolicyData, key: string | null): Party | null {
  return key === null ? null : partyOf(key, data.findUser(key));
}

export function groupParty(data: PolicyData, key: string | null): Party | null {
  return key === null ? null : partyOf(key, data.groups.get(key));
}

function partyOf(key: string, found: Named | undefined): Party {
  return { key, name: found?.name ?? key, deleted: !found };
}
