"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { createContext, type ReactNode, use, useOptimistic, useTransition } from "react";

export interface UrlState {
  get(name: string): string | undefined;
  /** An empty value drops its parameter. Unless `page` is given, the list returns to its first page. */
  set(values: Readonly<Record<string, string | number | undefined>>): void;
  /** True until the server has answered for the new URL. */
  readonly pending: boolean;
}

const Shared = createContext<UrlState | undefined>(undefined);

export function useUrlState(): UrlState {
  const url = use(Shared);
  if (!url) throw new Error("useUrlState() needs a UrlStateProvider above it.");
  return url;
}

/** One for the whole page, so that a filter builds on a search that the server has not answered yet. */
export function UrlStateProvider({ children }: { children: ReactNode }): ReactNode {
  const router = useRouter();
  const path = usePathname();
  const [query, setQuery] = useOptimistic(useSearchParams().toString());
  const [pending, startTransition] = useTransition();
  const url: UrlState = {
    pending,
    get: (name) => new URLSearchParams(query).get(name) || undefined,
    set(values) {
      const next = new URLSearchParams(query);
      for (const [name, value] of Object.entries({ page: undefined, ...values })) {
        if (value === undefined || value === "") next.delete(name);
        else next.set(name, String(value));
      }
      startTransition(() => {
        setQuery(next.toString());
        router.replace(next.size ? `${path}?${next}` : path, { scroll: false });
      });
    },
  };
  return <Shared value={url}>{children}</Shared>;
}
