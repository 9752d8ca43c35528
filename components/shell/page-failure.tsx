"use client";

import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { State } from "@/components/ui/states";

export interface PageFailureProps {
  error: Error & { digest?: string };
}

export function PageFailure({ error }: PageFailureProps): ReactNode {
  return (
    <State
      icon={<TriangleAlert />}
      heading="h1"
      title="This page could not be shown"
      action={<Button onClick={() => window.location.reload()}>Try again</Button>}
    >
      If it happens again, tell your administrator
      {error.digest ? `: the server's log has the cause under ${error.digest}.` : "."}
    </State>
  );
}
