"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { useOptimistic, useTransition } from "react";

export interface UrlState {
  get(name: string): string | undefined;
  /** An empty value drops its parameter. Unless `page` is given, the list returns to its first page. */
  set(values: Readonly<Record<string, string | number | undefined>>): void;
  /** True until the server has answered for the new URL. */
  readonly pending: boolean;
}

export function useUrlState(): UrlState {
  const router = useRouter();
  const path = usePathname();
  const [query, setQuery] = useOptimistic(useSearchParams().toString());
  const [pending, startTransition] = useTransition();
  return {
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
}
