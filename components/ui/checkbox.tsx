"use client";

import clsx from "clsx";
import { Check, Minus } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

export type Checked = boolean | "mixed";

export interface CheckboxProps extends Omit<ComponentProps<"input">, "checked" | "onChange" | "type" | "ref"> {
  checked: Checked;
  onChange?: (checked: boolean) => void;
  /** Without one, give `aria-label`. */
  label?: ReactNode;
  hint?: ReactNode;
}

/** Three states on a real input. A click on a mixed one ticks it. */
export function Checkbox({ checked, onChange, label, hint, className, ...rest }: CheckboxProps): ReactNode {
  const hintId = useId();
  const Mark = checked === "mixed" ? Minus : Check;
  return (
    <span className={clsx("inline-flex flex-col align-middle", className)}>
      <label className="inline-flex items-start gap-2 has-disabled:text-muted">
        <span className={clsx("relative flex size-4 shrink-0", label && "mt-0.5")}>
          <input
            type="checkbox"
            aria-describedby={hint ? hintId : undefined}
            {...rest}
            ref={(input) => {
              if (input) input.indeterminate = checked === "mixed";
            }}
            checked={checked === true}
            onChange={(event) => onChange?.(event.target.checked)}
            className={clsx(
              "size-4 cursor-pointer appearance-none rounded-sm border disabled:cursor-not-allowed disabled:opacity-45 aria-disabled:cursor-not-allowed aria-disabled:opacity-45",
              checked ? "border-accent bg-accent" : "border-control bg-raised",
            )}
          />
          {checked && <Mark aria-hidden className="pointer-events-none absolute inset-0 stroke-3 p-0.5 text-white" />}
        </span>
        {label}
      </label>
      {hint && (
        <span id={hintId} className="pl-6 text-muted text-xs">
          {hint}
        </span>
      )}
    </span>
  );
}
