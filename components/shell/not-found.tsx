import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { State } from "@/components/ui/states";

export function NotFound(): ReactNode {
  return (
    <State icon={<SearchX />} heading="h1" title="Nothing here" action={<ButtonLink href="/">Go to Home</ButtonLink>}>
      It may have been deleted, or it lies outside what you may see.
    </State>
  );
}
