import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { listed } from "@/components/ui/wording";
import type { Fallback } from "@/lib/console/route-fallbacks";
import { Code } from "./code";

export function FallbackNotice({ fallbacks }: { fallbacks: readonly Fallback[] | undefined }): ReactNode {
  if (!fallbacks?.length) return null;
  return (
    <Notice tone="warning" title="Without their route, these URLs fall to a wider one">
      {fallbacks.map(({ from, to, operations }) => (
        <p key={from}>
          <Code>{from}</Code> falls to <Code>{to}</Code>, and opens to whoever has {listed(operations, 3)}.
        </p>
      ))}
    </Notice>
  );
}
