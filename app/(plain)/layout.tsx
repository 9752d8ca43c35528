import type { ReactNode } from "react";
import { PlainFrame } from "@/components/shell/plain-frame";

export default function PlainLayout({ children }: { children: ReactNode }): ReactNode {
  return <PlainFrame>{children}</PlainFrame>;
}
