"use client";

import { type ReactNode, useState } from "react";
import { request } from "@/components/api/request";
import { useAction } from "@/components/api/use-action";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Link } from "@/components/ui/link";
import { Notice, RefusalNotice } from "@/components/ui/notice";
import { UserNameInput } from "./inputs";
import { Step, StepForm } from "./step";

export function ForgottenForm(): ReactNode {
  const { run, busy, refusal } = useAction();
  const [asked, setAsked] = useState(false);

  async function ask(name: string): Promise<void> {
    await request("POST", "/api/v1/sign-in/forgotten", { body: { name } });
    setAsked(true);
  }

  return (
    <Step title="Reset your password" description={asked ? undefined : "We will mail you a link to choose a new one."}>
      {asked ? (
        <Notice tone="success" title="Check your mail">
          If there is such an account, a link is on its way to its address. It works for an hour. If nothing comes, ask
          an administrator.
        </Notice>
      ) : (
        <StepForm onSubmit={(field) => run(() => ask(field("username")))}>
          <RefusalNotice refusal={refusal} />
          <Field label="User name or e-mail address">
            <UserNameInput autoFocus />
          </Field>
          <Button type="submit" variant="primary" size="lg" busy={busy} className="mt-1">
            Send link
          </Button>
        </StepForm>
      )}
      <Link href="/signin" className="link self-center text-[13px]">
        Back to sign-in
      </Link>
    </Step>
  );
}
