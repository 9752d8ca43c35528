"use client";

import type { ReactNode } from "react";
import { Field, Input } from "@/components/ui/field";
import { lastDayBefore } from "./end-date";

export function LastDayField({ value, onChange }: { value: string; onChange: (day: string) => void }): ReactNode {
  return (
    <Field
      label="End date"
      optional
      hint="The role ends by itself when this day is over, in your time zone. This replaces any end date that it has now, also when left empty."
    >
      <Input
        type="date"
        min={lastDayBefore(Date.now())}
        max="9998-12-31"
        value={value}
        onChange={({ target }) => onChange(target.value)}
        className="sm:w-44"
      />
    </Field>
  );
}
