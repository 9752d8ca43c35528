import type { ReactNode } from "react";
import { ForbiddenBoundary } from "@/components/forbidden/forbidden-boundary";
import { UrlStateProvider } from "@/components/table/use-url-state";

export default function Template({ children }: { children: ReactNode }): ReactNode {
  return (
    <ForbiddenBoundary>
      <UrlStateProvider>{children}</UrlStateProvider>
    </ForbiddenBoundary>
  );
}
