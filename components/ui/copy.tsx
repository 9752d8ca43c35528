"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { toast } from "sonner";
import { Button } from "./button";

export function CopyButton({ text, label = "Copy" }: { text: string; label?: string }): ReactNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      toast.error("The browser would not copy. Select the text and copy it yourself.");
    }
  }

  return (
    <Button size="sm" icon={copied ? <Check /> : <Copy />} onClick={copy} aria-live="polite">
      {copied ? "Copied" : label}
    </Button>
  );
}

/** A secret, a link or a piece of configuration, with a button that copies it. */
export function CopyBlock({ text, label }: { text: string; label?: string }): ReactNode {
  return (
    <div className="flex items-start gap-3 rounded-lg border bg-subtle p-2 pl-3">
      <pre className="wrap-anywhere min-w-0 flex-1 whitespace-pre-wrap py-1 font-mono text-xs leading-5">{text}</pre>
      <CopyButton text={text} label={label} />
    </div>
  );
}
