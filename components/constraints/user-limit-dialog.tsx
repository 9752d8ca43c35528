"use client";

import { type ReactNode, useState } from "react";
import { useSave } from "@/components/change/use-save";
import { ConstraintDialog } from "./constraint-dialog";
import { LimitField, NO_LIMIT_TYPED } from "./limit-field";

interface UserLimitDialogProps {
  limit: number | undefined;
  revision: number;
  onClose: () => void;
}

export function UserLimitDialog({ limit, ...frame }: UserLimitDialogProps): ReactNode {
  const saving = useSave();
  const [typed, setTyped] = useState(String(limit ?? ""));
  return (
    <ConstraintDialog
      {...frame}
      title="Limit the roles of one user"
      description="Counts the roles assigned to a user and to their groups, but not the roles that those contain."
      saving={saving}
      change={typed === "" ? NO_LIMIT_TYPED : { put: { settings: { maxRolesPerUser: Number(typed) } } }}
    >
      <LimitField
        label="Most roles"
        value={typed}
        onChange={(text) => {
          saving.reset();
          setTyped(text);
        }}
      />
    </ConstraintDialog>
  );
}
