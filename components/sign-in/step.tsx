"use client";

import type { ReactNode } from "react";

interface StepProps {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}

/** One screen on the way in. */
export function Step({ title, description, children }: StepProps): ReactNode {
  return (
    <div className="flex flex-col gap-5">
      <div className="wrap-anywhere space-y-1">
        <h1 className="font-semibold text-xl tracking-tight">{title}</h1>
        {description && <p className="text-muted">{description}</p>}
      </div>
      {children}
    </div>
  );
}

interface StepFormProps {
  onSubmit: (field: (name: string) => string) => void;
  children: ReactNode;
}

/** Its fields are read when it is sent, so it works with what was typed or filled in before the scripts arrived. */
export function StepForm({ onSubmit, children }: StepFormProps): ReactNode {
  const submit = (data: FormData): void => onSubmit((name) => String(data.get(name) ?? ""));
  return (
    <form
      className="flex flex-col gap-4 [&_input]:h-10"
      // React holds back a submission that comes before the scripts, and replays it here.
      action={submit}
      // Any later one is taken here, since React would clear the fields after an action.
      onSubmit={(event) => {
        event.preventDefault();
        submit(new FormData(event.currentTarget));
      }}
    >
      {children}
    </form>
  );
}
