"use client";

import { Tooltip } from "radix-ui";
import { type CSSProperties, type ReactNode, useEffect } from "react";
import { Toaster } from "sonner";

const TOAST_COLOURS = {
  "--normal-bg": "var(--color-raised)",
  "--normal-text": "var(--color-ink)",
  "--normal-border": "var(--color-line-strong)",
  fontFamily: "inherit",
} as CSSProperties;

export function Providers({ children }: { children: ReactNode }): ReactNode {
  // Browser tests wait for this before they click.
  useEffect(() => document.documentElement.setAttribute("data-hydrated", ""), []);
  return (
    <Tooltip.Provider delayDuration={250}>
      {children}
      <Toaster position="top-center" style={TOAST_COLOURS} />
    </Tooltip.Provider>
  );
}
