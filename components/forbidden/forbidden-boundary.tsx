"use client";

import { usePathname, useSearchParams } from "next/navigation";
import { Component, type ReactNode } from "react";
import { type Missing, missingIn } from "@/lib/filter/digest";
import { ForbiddenView } from "./forbidden-view";

interface Props {
  location: string;
  children: ReactNode;
}

interface State {
  location: string;
  missing?: Missing | undefined;
}

class Boundary extends Component<Props, State> {
  override state: State = { location: this.props.location };

  static getDerivedStateFromError(error: unknown): Partial<State> {
    const missing = missingIn(error);
    if (!missing) throw error;
    return { missing };
  }

  static getDerivedStateFromProps({ location }: Props, state: State): State {
    return location === state.location ? state : { location, missing: undefined };
  }

  override render(): ReactNode {
    const { missing } = this.state;
    return missing ? <ForbiddenView missing={missing} /> : this.props.children;
  }
}

/** Shows the 403 page in place of a page that refused its record. A `forbidden.tsx` could not be told what was missing. */
export function ForbiddenBoundary({ children }: { children: ReactNode }): ReactNode {
  return <Boundary location={`${usePathname()}?${useSearchParams()}`}>{children}</Boundary>;
}
