"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState, useTransition } from "react";
import { toast } from "sonner";
import { asRefusal, request } from "@/components/api/request";
import { Button } from "@/components/ui/button";
import { RefusalNotice } from "@/components/ui/notice";
import type { Conflict } from "@/lib/console/conflict";
import type { Refusal } from "@/lib/engine/refusal";
import type { Change } from "@/lib/engine/schema";
import { ConflictNotice } from "./conflict-notice";
import { ImpactDialog, needsReview } from "./impact-dialog";
import { namedRefusal } from "./named-refusal";
import { announcePolicyChange } from "./policy-changes";
import { type Preview, previewOf, saveAsPreviewed, saveChange } from "./send-change";

export interface SaveOrder {
  readonly change: Change;
  /** The revision of what the user was shown. */
  readonly ifRevision: number;
  /** For the toast. */
  readonly success?: string;
  /** Takes effect together with the fresh page, so a dialog never closes onto the old one. */
  readonly onSaved?: () => void;
  /** Takes effect at once: staged edits must stop counting as unsaved before the page is asked for. */
  readonly onAccepted?: (revision: number) => void;
  /** Offers "Discard mine" on a conflict, and is called when that is chosen. */
  readonly onDiscard?: () => void;
}

export interface Saving {
  /** Does nothing while a save is under way, so a double click applies once. */
  save(order: SaveOrder): void;
  readonly busy: boolean;
  readonly refusal: Refusal | undefined;
  /** The refusal, the conflict or the dialog of who gains and loses. Render it where a refusal belongs. */
  readonly feedback: ReactNode;
  /** Drops the feedback, and a save that is not yet sent. Call it when the edits change, as both hold the old ones. */
  reset(): void;
}

type Outcome =
  | { kind: "review"; order: SaveOrder; preview: Preview; isRenewed: boolean }
  | { kind: "conflict"; order: SaveOrder; conflict: Conflict }
  | { kind: "refused"; refusal: Refusal };

const OUT_OF_DATE = ["conflict", "unknown_reference"];

/** Every screen's save: a dry run, a review where the impact calls for one, the change, and a fresh page. */
export function useSave(): Saving {
  const router = useRouter();
  const underWay = useRef(false);
  const [sending, setSending] = useState(false);
  const [refreshing, startTransition] = useTransition();
  const busy = sending || refreshing;
  const [outcome, setOutcome] = useState<Outcome>();
  const editedMeanwhile = useRef(false);

  function reset(): void {
    editedMeanwhile.current = true;
    setOutcome(undefined);
  }

  const notice = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // In a dialog that scrolls, it may lie below what is in view.
    if (outcome) notice.current?.scrollIntoView({ block: "nearest" });
  }, [outcome]);

  function refresh(): void {
    router.refresh();
    announcePolicyChange();
  }

  function finish(order: SaveOrder, revision: number): undefined {
    toast.success(order.success ?? "Saved");
    order.onAccepted?.(revision);
    startTransition(() => {
      order.onSaved?.();
      refresh();
    });
  }

  async function explain(order: SaveOrder, refusal: Refusal): Promise<Outcome | undefined> {
    if (refusal.code !== "conflict") return { kind: "refused", refusal: await namedRefusal(refusal) };
    const body = { change: order.change, ifRevision: order.ifRevision };
    const conflict = await request<Conflict>("POST", "/api/v1/console/conflict", { body }).catch(() => undefined);
    if (conflict?.settled) return finish(order, conflict.revision);
    return conflict?.total ? { kind: "conflict", order, conflict } : { kind: "refused", refusal };
  }

  async function attempt(order: SaveOrder, reviewed: Preview | undefined): Promise<Outcome | undefined> {
    const body = { ...order.change, ifRevision: order.ifRevision };
    let revision: number | undefined;
    editedMeanwhile.current = false;
    try {
      revision = reviewed && (await saveAsPreviewed(body, reviewed));
      if (revision === undefined) {
        const preview = await previewOf(body);
        if (editedMeanwhile.current) return void toast.info("Nothing is saved yet, since you edited meanwhile.");
        if (needsReview(preview.impact) && JSON.stringify(preview.impact) !== JSON.stringify(reviewed?.impact))
          return { kind: "review", order, preview, isRenewed: reviewed !== undefined };
        revision = await saveChange(body);
      }
    } catch (error) {
      return explain(order, asRefusal(error));
    }
    return finish(order, revision);
  }

  async function run(order: SaveOrder, reviewed?: Preview): Promise<void> {
    if (underWay.current || refreshing) return;
    underWay.current = true;
    setSending(true);
    try {
      setOutcome(await attempt(order, reviewed));
    } finally {
      underWay.current = false;
      setSending(false);
    }
  }

  function refreshAfter(action: () => void): () => void {
    return () => {
      reset();
      action();
      refresh();
    };
  }

  function feedbackOf(shown: Outcome): ReactNode {
    if (shown.kind === "review")
      return (
        <ImpactDialog
          key={shown.preview.revision}
          impact={shown.preview.impact}
          isRenewed={shown.isRenewed}
          busy={busy}
          onConfirm={() => run(shown.order, shown.preview)}
          onClose={reset}
        />
      );
    if (shown.kind === "refused") {
      const update = (
        <Button size="sm" onClick={refreshAfter(reset)}>
          Update the page, keeping my edits
        </Button>
      );
      return <RefusalNotice refusal={shown.refusal} actions={OUT_OF_DATE.includes(shown.refusal.code) && update} />;
    }
    const { order, conflict } = shown;
    return (
      <ConflictNotice
        conflict={conflict}
        busy={busy}
        onReapply={() => run({ ...order, ifRevision: conflict.revision })}
        onKeepTheirs={order.onDiscard && refreshAfter(order.onDiscard)}
      />
    );
  }

  return {
    save: (order) => void run(order),
    busy,
    refusal: outcome?.kind === "refused" ? outcome.refusal : undefined,
    feedback:
      outcome && (outcome.kind === "review" ? feedbackOf(outcome) : <div ref={notice}>{feedbackOf(outcome)}</div>),
    reset,
  };
}
