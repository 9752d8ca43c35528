"use client";

import { Tooltip as Radix } from "radix-ui";
import { type ReactNode, useState } from "react";

interface TooltipProps {
  /** Without content the child is shown alone, and keeps its focus when content comes or goes. */
  content: ReactNode;
  /** For touch screens, which cannot hover. */
  opensOnClick?: boolean;
  side?: "top" | "right" | "bottom" | "left";
  /** One focusable element. */
  children: ReactNode;
}

export function Tooltip({ content, opensOnClick, side, children }: TooltipProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Radix.Root open={open && Boolean(content)} onOpenChange={setOpen}>
      <Radix.Trigger
        asChild
        onClick={(event) => {
          if (!opensOnClick) return;
          event.preventDefault();
          setOpen(true);
        }}
      >
        {children}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          side={side}
          sideOffset={6}
          collisionPadding={8}
          className="wrap-anywhere z-60 max-w-72 rounded-md bg-ink px-2.5 py-1.5 text-surface text-xs shadow-float"
        >
          {content}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
