"use client";

import type { ReactNode } from "react";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import type { Impact } from "@/lib/engine/impact";
import { ImpactSummary } from "./impact-summary";

const MANY_USERS = 20;

/** Whether a save takes access away or reaches many users. */
export function needsReview({ gained, lost, truncated }: Impact): boolean {
  if (lost.length > 0 || truncated) return true;
  return (
    gained.some(({ count }) => count >= MANY_USERS) || new Set(gained.flatMap(({ users }) => users)).size >= MANY_USERS
  );
}

interface ImpactDialogProps {
  impact: Impact;
  /** The one that the user confirmed no longer held. */
  isRenewed: boolean;
  busy: boolean;
  onConfirm: () => void;
  onClose: () => void;
}

export function ImpactDialog({ impact, isRenewed, ...dialog }: ImpactDialogProps): ReactNode {
  const takesAway = impact.lost.length > 0;
  return (
    <ConfirmDialog
      {...dialog}
      size="md"
      title="Who gains and who loses"
      description={`This ${takesAway ? "takes access away" : "reaches many users"}, and holds from the very next request. Nothing is saved yet.`}
      cancelLabel="Go back"
      confirmLabel="Confirm and save"
      danger={takesAway}
    >
      {isRenewed && (
        <Notice tone="warning" urgent title="This has changed since you looked">
          Another change came in between. Look it over, and confirm again.
        </Notice>
      )}
      <ImpactSummary impact={impact} />
    </ConfirmDialog>
  );
}
