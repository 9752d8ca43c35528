import type { ReactNode } from "react";
import type { Party } from "@/lib/workspace/placement";

export function PartyName({ party }: { party: Party | null }): ReactNode {
  if (!party) return <span className="text-muted">None</span>;
  return (
    <>
      <bdi>{party.name}</bdi>
      {party.deleted && <span className="text-muted"> (deleted)</span>}
    </>
  );
}
