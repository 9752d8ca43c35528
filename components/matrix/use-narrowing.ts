"use client";

import { useSearchParams } from "next/navigation";
import { useState } from "react";

export interface Narrowing {
  readonly search: string;
  readonly onlyGranted: boolean;
}

/** Kept in the URL as `find` and `granted`, without a trip to the server: the matrix narrows itself. */
export function useNarrowing(grantedByDefault: boolean): [Narrowing, (change: Partial<Narrowing>) => void] {
  const parameters = useSearchParams();
  const [narrowing, setNarrowing] = useState<Narrowing>({
    search: parameters.get("find") ?? "",
    onlyGranted: parameters.has("granted") ? parameters.get("granted") === "yes" : grantedByDefault,
  });

  function update(change: Partial<Narrowing>): void {
    const next = { ...narrowing, ...change };
    setNarrowing(next);
    const url = new URL(window.location.href);
    url.searchParams.delete("find");
    url.searchParams.delete("granted");
    if (next.search) url.searchParams.set("find", next.search);
    if (next.onlyGranted !== grantedByDefault) url.searchParams.set("granted", next.onlyGranted ? "yes" : "no");
    window.history.replaceState(null, "", url);
  }

  return [narrowing, update];
}
