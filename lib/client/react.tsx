"use client";

// The entry of `mug-rbac/client/react`. Greying a control is a courtesy: the server must still check.
import { createContext, type ReactNode, useContext, useId, useMemo } from "react";

const OpenTags = createContext<ReadonlySet<string>>(new Set());

/** `tags` are those of the user's open operations, from userinfo, `/api/v1/me` or `Remote-Tags`. */
export function TagsProvider({ tags, children }: { tags: readonly string[]; children: ReactNode }): ReactNode {
  const open = useMemo(() => new Set(tags), [tags]);
  return <OpenTags.Provider value={open}>{children}</OpenTags.Provider>;
}

/** False outside a `TagsProvider`. */
export function useTag(tag: string): boolean {
  return useContext(OpenTags).has(tag);
}

export interface GuardedProps {
  readonly tag: string;
  /** Shown on hover, and read out by a screen reader. */
  readonly reason?: string;
  readonly children: ReactNode;
}

function swallow(event: { preventDefault(): void; stopPropagation(): void }): void {
  event.preventDefault();
  event.stopPropagation();
}

/** Greys and disables the controls inside it when the user lacks the tag. */
export function Guarded({ tag, reason = `You lack the permission ${tag}.`, children }: GuardedProps): ReactNode {
  const reasonId = useId();
  if (useTag(tag)) return children;
  return (
    // A disabled fieldset disables every control in it, whatever component drew it, and before scripts have loaded.
    <fieldset
      disabled
      title={reason}
      aria-describedby={reasonId}
      data-missing-tag={tag}
      onClickCapture={swallow}
      style={{ display: "inline-block", minWidth: 0, margin: 0, padding: 0, border: 0, cursor: "not-allowed" }}
    >
      <span style={{ opacity: 0.5, pointerEvents: "none" }}>{children}</span>
      <span id={reasonId} hidden>
        {reason}
      </span>
    </fieldset>
  );
}
