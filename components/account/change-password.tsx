"use client";

import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { request } from "@/components/api/request";
import { faultAt, faultElsewhere } from "@/components/api/use-action";
import { HiddenUserName, NewPasswordField, PasswordInput } from "@/components/sign-in/inputs";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { RefusalNotice } from "@/components/ui/notice";
import { counted } from "@/components/ui/wording";
import type { CredentialProps } from "./credential-props";
import { useCredentialAction } from "./use-credential-action";

export function ChangePassword(props: CredentialProps): ReactNode {
  const [open, setOpen] = useState(false);
  const reason = props.summary.passwordChangedAt
    ? undefined
    : "You have no password. An administrator can give you a link to set one.";
  return (
    <>
      <Button size="sm" disabledReason={reason} onClick={() => setOpen(true)}>
        Change password
      </Button>
      {open && <ChangePasswordDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function ChangePasswordDialog({ summary, onChanged, onClose }: CredentialProps & { onClose: () => void }): ReactNode {
  const { run, busy, refusal, confirmation } = useCredentialAction();
  const [currentPassword, setCurrentPassword] = useState("");
  const [password, setPassword] = useState("");

  async function save(): Promise<void> {
    await request("POST", "/api/v1/account/password", { body: { currentPassword, password } });
    toast.success("Password changed");
    onClose();
    onChanged();
  }

  const tokens = summary.tokens.length > 0 ? `, and revokes your ${counted(summary.tokens.length, "token")}` : "";
  return (
    <>
      <FormDialog
        size="sm"
        title="Change password"
        description={`This signs you out everywhere else${tokens}.`}
        onClose={onClose}
        onSubmit={() => run(save)}
        submitLabel="Save password"
        busy={busy}
      >
        <RefusalNotice refusal={faultElsewhere(refusal, "currentPassword", "password")} />
        <HiddenUserName user={summary.user.key} />
        <Field label="Current password" error={faultAt(refusal, "currentPassword")}>
          <PasswordInput
            name="currentPassword"
            value={currentPassword}
            onChange={(event) => setCurrentPassword(event.target.value)}
          />
        </Field>
        <NewPasswordField
          error={faultAt(refusal, "password")}
          value={password}
          onChange={(event) => setPassword(event.target.value)}
        />
      </FormDialog>
      {confirmation}
    </>
  );
}
