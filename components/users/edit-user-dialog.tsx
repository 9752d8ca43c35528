"use client";

import { type ReactNode, useState } from "react";
import { SaveDialog } from "@/components/change/save-dialog";
import { useSave } from "@/components/change/use-save";
import { Field, Input, Textarea } from "@/components/ui/field";
import type { UserDetail } from "@/lib/console/user-detail";

interface EditUserDialogProps {
  user: UserDetail;
  revision: number;
  onClose: () => void;
}

export function EditUserDialog({ user, revision, onClose }: EditUserDialogProps): ReactNode {
  const saving = useSave();
  // Only what was typed in is sent, so another administrator's edit of another field stays.
  const [typed, setTyped] = useState<{ name?: string; email?: string; aliases?: string }>({});

  function edit(fields: typeof typed): void {
    setTyped({ ...typed, ...fields });
    saving.reset();
  }

  function save(): void {
    const edited = {
      key: user.key,
      name: typed.name?.trim(),
      email: typed.email === undefined ? undefined : typed.email.trim() || null,
      aliases: typed.aliases?.split("\n").flatMap((line) => line.trim() || []),
    };
    const change = { put: { users: [edited] } };
    saving.save({ change, ifRevision: revision, success: "User saved", onSaved: onClose, onDiscard: onClose });
  }

  return (
    <SaveDialog title="Edit user" onClose={onClose} onSubmit={save} saving={saving} submitLabel="Save">
      <Field label="Full name" hint={`The user name stays “${user.key}”.`}>
        <Input required value={typed.name ?? user.name} onChange={(event) => edit({ name: event.target.value })} />
      </Field>
      <Field label="E-mail address" optional hint="Password links are mailed to it.">
        <Input
          inputMode="email"
          value={typed.email ?? user.email ?? ""}
          onChange={(event) => edit({ email: event.target.value })}
        />
      </Field>
      <Field
        label="Aliases"
        optional
        hint={
          user.mayChangeAliases
            ? "One on each line: other names with which they sign in, or by which a subsystem knows them."
            : "An alias claims an identity, so changing these needs mug.policy:escalate."
        }
      >
        <Textarea
          rows={2}
          spellCheck={false}
          disabled={!user.mayChangeAliases}
          value={typed.aliases ?? user.aliases.join("\n")}
          onChange={(event) => edit({ aliases: event.target.value })}
        />
      </Field>
    </SaveDialog>
  );
}
