"use client";

import { useState } from "react";
import type { Named } from "@/lib/console/name-order";
import type { Change } from "@/lib/engine/schema";

interface Staged {
  readonly joining: readonly Named[];
  readonly leaving: readonly string[];
  /** Of the list in which the first edit was made. Paging fetches newer ones. */
  readonly revision: number;
}

interface StagedMembers extends Staged {
  readonly count: number;
  readonly change: Change;
  stage(edits: Partial<Omit<Staged, "revision">>): void;
  discard(): void;
}

/** Who joins and who leaves. Nobody else is named in the change, so rows out of sight stay as they are. */
export function useStagedMembers(group: string, revision: number, onEdit: () => void): StagedMembers {
  const [kept, setKept] = useState<Staged>();
  const staged = kept ?? { joining: [], leaving: [], revision };
  return {
    ...staged,
    count: countOf(staged),
    change: {
      put: { memberships: staged.joining.map(({ key }) => ({ user: key, group })) },
      delete: { memberships: staged.leaving.map((user) => ({ user, group })) },
    },
    stage(edits) {
      const next = { ...staged, ...edits };
      setKept(countOf(next) ? next : undefined);
      onEdit();
    },
    discard() {
      setKept(undefined);
      onEdit();
    },
  };
}

function countOf({ joining, leaving }: Staged): number {
  return joining.length + leaving.length;
}
