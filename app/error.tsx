"use client";

import type { ReactNode } from "react";
import { PageFailure, type PageFailureProps } from "@/components/shell/page-failure";
import { PlainFrame } from "@/components/shell/plain-frame";

export default function RootError(props: PageFailureProps): ReactNode {
  return (
    <PlainFrame>
      <PageFailure {...props} />
    </PlainFrame>
  );
}
