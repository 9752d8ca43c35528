"use client";

import { type ReactNode, useMemo } from "react";
import { Notice } from "@/components/ui/notice";
import type { LoadedMatrix } from "./load-matrix";
import { Matrix } from "./matrix";
import { MatrixLoader } from "./matrix-loader";
import { sheetOf } from "./sheet";

/** Read-only: all that reaches a user with their default roles, and from where. */
export function EffectiveMatrix({ user }: { user: string }): ReactNode {
  return (
    <MatrixLoader key={user} kind="user" holderKey={user}>
      {(matrix) => <Loaded {...matrix} />}
    </MatrixLoader>
  );
}

function Loaded({ view, cells }: LoadedMatrix): ReactNode {
  const sheet = useMemo(() => ({ ...sheetOf(view), readOnlyReason: "This shows the result of every grant." }), [view]);
  const names = useMemo(() => new Map(view.groups.map(({ key, name }) => [key, name])), [view]);
  return (
    <>
      {view.disabled && (
        <Notice tone="warning" className="mb-3">
          {view.holder.name} is disabled, and is allowed nothing. This is what they would have once enabled.
        </Notice>
      )}
      <Matrix label={`Effective permissions of ${view.holder.name}`} cells={cells} sheet={sheet} names={names} />
    </>
  );
}
