"use client";

import clsx from "clsx";
import { type FocusEvent, type ReactNode, useEffect, useRef } from "react";

interface FloatingBarProps {
  label: string;
  className: string;
  children: ReactNode;
}

/** Sticks to the bottom of the window. Its own buttons remove it, so it hands the keyboard's focus back as it goes. */
export function FloatingBar({ label, className, children }: FloatingBarProps): ReactNode {
  const cameFrom = useRef<HTMLElement>(undefined);

  function onFocus({ target, currentTarget, relatedTarget }: FocusEvent): void {
    if (!target.matches(":focus-visible")) cameFrom.current = undefined;
    else if (
      relatedTarget instanceof HTMLElement &&
      relatedTarget.closest("main") &&
      !currentTarget.contains(relatedTarget)
    )
      cameFrom.current = relatedTarget;
  }

  useEffect(
    () => () => {
      if (document.activeElement === document.body) cameFrom.current?.focus({ preventScroll: true });
    },
    [],
  );

  return (
    <section
      aria-label={label}
      onFocus={onFocus}
      className={clsx(
        "sticky bottom-3 z-30 mx-auto flex gap-2 rounded-xl border border-line-strong bg-raised p-2 shadow-float",
        className,
      )}
    >
      {children}
    </section>
  );
}
