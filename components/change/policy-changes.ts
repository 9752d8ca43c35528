"use client";

import { useEffect, useEffectEvent } from "react";

const CHANGED = "mug:policy-changed";

export function announcePolicyChange(): void {
  window.dispatchEvent(new Event(CHANGED));
}

/** For a component that fetches by itself, which a refresh of the page after a save would pass by. */
export function useOnPolicyChange(listener: () => void): void {
  const onChange = useEffectEvent(listener);
  useEffect(() => {
    const listening = new AbortController();
    window.addEventListener(CHANGED, () => onChange(), { signal: listening.signal });
    return () => listening.abort();
  }, []);
}
