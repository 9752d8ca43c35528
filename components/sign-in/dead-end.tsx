import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Step } from "./step";

export function DeadEnd({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Step title={title} description={children}>
      <ButtonLink href="/signin" size="lg">
        Go to sign-in
      </ButtonLink>
    </Step>
  );
}

export function Command({ children }: { children: string }): ReactNode {
  return (
    <code className="whitespace-nowrap rounded-sm bg-pressed px-1 py-0.5 font-mono text-ink text-xs">{children}</code>
  );
}
