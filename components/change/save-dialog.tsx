"use client";

import type { ComponentProps, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import type { Saving } from "./use-save";

interface SaveDialogProps extends Omit<ComponentProps<typeof Dialog>, "footer"> {
  saving: Saving;
  submitLabel: string;
  /** For work that comes before the save. */
  preparing?: boolean;
  disabledReason?: string | undefined;
}

/** A form that saves one change, and shows a refusal or a conflict below its fields. */
export function SaveDialog(props: SaveDialogProps): ReactNode {
  const { saving, submitLabel, preparing, disabledReason, children, ...dialog } = props;
  return (
    <Dialog
      {...dialog}
      footer={
        <>
          <Button onClick={dialog.onClose}>Cancel</Button>
          <Button type="submit" variant="primary" busy={preparing || saving.busy} disabledReason={disabledReason}>
            {submitLabel}
          </Button>
        </>
      }
    >
      {children}
      {saving.feedback}
    </Dialog>
  );
}
