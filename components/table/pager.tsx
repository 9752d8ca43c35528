"use client";

import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { formatCount } from "@/components/ui/wording";

interface PagerProps {
  total: number;
  page: number;
  pageSize: number;
  onPage: (page: number) => void;
}

export function Pager({ total, page, pageSize, onPage }: PagerProps): ReactNode {
  const pages = Math.ceil(total / pageSize);
  const [first, last] = [(page - 1) * pageSize + 1, Math.min(total, page * pageSize)];
  return (
    <div className="flex min-h-7 items-center gap-2 text-[13px] text-muted tabular-nums">
      <p aria-live="polite" className="mr-auto">
        {total > 0 && `${formatCount(first)}–${formatCount(last)} of ${formatCount(total)}`}
      </p>
      {pages > 1 && (
        <>
          <span>
            Page {formatCount(page)} of {formatCount(pages)}
          </span>
          <Button
            size="icon-sm"
            aria-label="Previous page"
            icon={<ChevronLeft />}
            disabled={page <= 1}
            onClick={() => onPage(page - 1)}
          />
          <Button
            size="icon-sm"
            aria-label="Next page"
            icon={<ChevronRight />}
            disabled={page >= pages}
            onClick={() => onPage(page + 1)}
          />
        </>
      )}
    </div>
  );
}
