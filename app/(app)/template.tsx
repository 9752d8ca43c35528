import type { ReactNode } from "react";
import { ForbiddenBoundary } from "@/components/forbidden/forbidden-boundary";

export default function Template({ children }: { children: ReactNode }): ReactNode {
  return <ForbiddenBoundary>{children}</ForbiddenBoundary>;
}
