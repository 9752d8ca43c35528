"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { LocalTime } from "@/components/ui/local-time";
import { Notice } from "@/components/ui/notice";
import { counted } from "@/components/ui/wording";
import type { Conflict } from "@/lib/console/conflict";

interface ConflictNoticeProps {
  conflict: Conflict;
  busy: boolean;
  onReapply: () => void;
  onKeepTheirs: (() => void) | undefined;
}

export function ConflictNotice({ conflict, busy, onReapply, onKeepTheirs }: ConflictNoticeProps): ReactNode {
  const unlisted = conflict.total - conflict.edits.length;
  return (
    <Notice
      tone="warning"
      urgent
      title="Someone changed this while you were editing"
      actions={
        <>
          {!conflict.deleted && (
            <Button size="sm" busy={busy} onClick={onReapply}>
              Reapply my changes
            </Button>
          )}
          {onKeepTheirs && (
            <Button size="sm" disabled={busy} onClick={onKeepTheirs}>
              Discard mine
            </Button>
          )}
        </>
      }
    >
      <ul className="space-y-1">
        {conflict.edits.map(({ id, actor, at, words }) => (
          <li key={id}>
            <span className="font-medium">{actor}</span>, <LocalTime value={at} />: {words}
          </li>
        ))}
        {unlisted > 0 && <li>And {counted(unlisted, "earlier edit")}.</li>}
      </ul>
      <p className="text-muted">
        {conflict.deleted
          ? "Nothing of yours is saved, since what you edited is gone. The log can undo its deletion."
          : "Nothing of yours is saved yet. Reapplying puts your version over theirs."}
      </p>
    </Notice>
  );
}
