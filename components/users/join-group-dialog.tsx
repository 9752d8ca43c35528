"use client";

import { type ReactNode, useState } from "react";
import { SaveDialog } from "@/components/change/save-dialog";
import { useSave } from "@/components/change/use-save";
import { GroupPicker } from "@/components/pickers/pickers";
import { Field } from "@/components/ui/field";
import { type UsersDialogProps, who } from "./who";

export function JoinGroupDialog(props: UsersDialogProps & { exclude?: readonly string[] }): ReactNode {
  const { users, revision, exclude, onSaved, onClose } = props;
  const saving = useSave();
  const [group, setGroup] = useState<string>();

  function save(): void {
    if (group === undefined) return;
    saving.save({
      change: { put: { memberships: users.map(({ key }) => ({ user: key, group })) } },
      ifRevision: revision,
      success: `${who(users)} added to the group`,
      onSaved: () => {
        onClose();
        onSaved?.();
      },
    });
  }

  return (
    <SaveDialog
      size="sm"
      title={`Add ${who(users)} to a group`}
      description="They also stay in the groups that they are in."
      onClose={onClose}
      onSubmit={save}
      saving={saving}
      submitLabel="Add to group"
      disabledReason={group === undefined ? "Choose a group first." : undefined}
    >
      <Field label="Group">
        <GroupPicker
          value={group}
          exclude={exclude}
          onChange={(key) => {
            setGroup(key);
            saving.reset();
          }}
        />
      </Field>
    </SaveDialog>
  );
}
