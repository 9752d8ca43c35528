"use client";

import type { ReactNode } from "react";
import { SaveDialog } from "@/components/change/save-dialog";
import type { Saving } from "@/components/change/use-save";
import { Field, Input } from "@/components/ui/field";
import type { Draft } from "./use-draft";

interface EditorDialogProps {
  noun: "subsystem" | "module" | "operation";
  isNew: boolean;
  draft: Pick<Draft<{ key: string; name: string }>, "bind">;
  /** A key and a name, as examples. */
  example: readonly [key: string, name: string];
  saving: Pick<Saving, "busy" | "feedback">;
  onSubmit: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** The frame of the catalogue's three forms, with the name and the key that each has. */
export function EditorDialog(props: EditorDialogProps): ReactNode {
  const { noun, isNew, draft, example, saving, onSubmit, onClose, children } = props;
  return (
    <SaveDialog
      title={`${isNew ? "Add" : "Edit"} ${noun}`}
      onClose={onClose}
      onSubmit={onSubmit}
      submitLabel={isNew ? `Add ${noun}` : "Save"}
      saving={saving}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Key" hint="Programs use it, so it never changes.">
          <Input
            {...draft.bind("key")}
            required
            disabled={!isNew}
            placeholder={example[0]}
            spellCheck={false}
            className="font-mono"
          />
        </Field>
        <Field label="Name" optional>
          <Input {...draft.bind("name")} placeholder={example[1]} />
        </Field>
      </div>
      {children}
    </SaveDialog>
  );
}
