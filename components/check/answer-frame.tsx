"use client";

import { type ReactNode, useEffect, useRef } from "react";

/** On a narrow screen the answer lies below the form, so each new `question` brings it into view. */
export function AnswerFrame({ question, children }: { question: string | undefined; children: ReactNode }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const top = frame.current?.getBoundingClientRect().top ?? 0;
    if (question && top > window.innerHeight / 2) window.scrollBy({ top: top - window.innerHeight / 4 });
  }, [question]);
  return (
    <div ref={frame} className="min-w-0">
      {children}
    </div>
  );
}
