"use client";

import { type RefObject, useLayoutEffect, useState } from "react";

/** An element's width and its distance from the top of the page, kept up as the page changes. */
export function usePageBox(element: RefObject<HTMLElement | null>): { width: number; top: number } {
  const [width, setWidth] = useState(0);
  const [top, setTop] = useState(0);
  useLayoutEffect(() => {
    function measure(): void {
      const box = element.current?.getBoundingClientRect();
      if (!box) return;
      setWidth(Math.round(box.width));
      setTop(Math.round(box.top + window.scrollY));
    }
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(document.body);
    return () => observer.disconnect();
  }, [element]);
  return { width, top };
}
