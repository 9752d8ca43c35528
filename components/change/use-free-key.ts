"use client";

import { useState } from "react";
import { asRefusal, request } from "@/components/api/request";

interface FreeKey {
  /** Goes on, with the revision at which the key was free, unless it is taken. */
  ifFree(key: string, go: (revision: number) => void): Promise<void>;
  readonly checking: boolean;
  readonly error: string | undefined;
  reset(): void;
}

/** Putting an entity that exists would update it, so a form that adds one asks first. */
export function useFreeKey(kind: "user" | "group"): FreeKey {
  const [checking, setChecking] = useState(false);
  const [error, setError] = useState<string>();
  return {
    checking,
    error,
    reset: () => setError(undefined),
    async ifFree(key, go) {
      setChecking(true);
      try {
        const query = { kind, key };
        const answer = await request<{ taken: boolean; revision: number }>("GET", "/api/v1/console/key-taken", {
          query,
        });
        setError(answer.taken ? `Another ${kind} already goes by “${key}”.` : undefined);
        if (!answer.taken) go(answer.revision);
      } catch (failure) {
        setError(asRefusal(failure).message);
      } finally {
        setChecking(false);
      }
    },
  };
}
