"use client";

import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { RefusalNotice } from "@/components/ui/notice";
import { useCredentialAction } from "./use-credential-action";

interface ConfirmedActionProps {
  label: string;
  /** Tells apart the buttons of a list. */
  "aria-label"?: string;
  disabledReason?: string | undefined;
  question: string;
  consequence: string;
  done: string;
  act: () => Promise<unknown>;
  onDone: () => void;
}

/** A button for something that cannot be undone. It asks first. */
export function ConfirmedAction({
  label,
  question,
  consequence,
  done,
  act,
  onDone,
  ...button
}: ConfirmedActionProps): ReactNode {
  const [open, setOpen] = useState(false);
  const action = useCredentialAction();

  function close(): void {
    setOpen(false);
    action.reset();
  }

  async function perform(): Promise<void> {
    await act();
    close();
    toast.success(done);
    onDone();
  }

  return (
    <>
      <Button size="sm" {...button} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <ConfirmDialog
        danger
        open={open}
        title={question}
        description={consequence}
        confirmLabel={label}
        busy={action.busy}
        onConfirm={() => action.run(perform)}
        onClose={close}
      >
        {action.refusal && <RefusalNotice refusal={action.refusal} />}
      </ConfirmDialog>
      {action.confirmation}
    </>
  );
}
