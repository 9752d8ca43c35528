"use client";

import clsx from "clsx";
import { CircleMinus, CirclePlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useKnownOptions } from "@/components/pickers/use-known-options";
import { Button } from "@/components/ui/button";
import { LoadingState } from "@/components/ui/states";
import { counted, listed } from "@/components/ui/wording";
import { operationId } from "@/lib/console/option";
import type { Impact } from "@/lib/engine/impact";

const FIRST_ROWS = 8;
const FIRST_USERS = 5;

/** Who gains and who loses what. */
export function ImpactSummary({ impact }: { impact: Impact }): ReactNode {
  if (impact.lost.length === 0 && impact.gained.length === 0)
    return <p className="text-muted">Nobody gains or loses access.</p>;
  return (
    <div className="space-y-4">
      <Side title="Loses access" rows={impact.lost} icon={<CircleMinus aria-hidden />} className="text-danger-ink" />
      <Side title="Gains access" rows={impact.gained} icon={<CirclePlus aria-hidden />} className="text-success-ink" />
      <p className="text-[13px] text-muted">
        {impact.truncated && "More operations are affected than can be listed. "}A range that narrows counts as a loss,
        and one that widens as a gain.
      </p>
    </div>
  );
}

interface SideProps {
  title: string;
  icon: ReactNode;
  className: string;
  rows: Impact["lost"];
}

function Side({ title, icon, className, rows }: SideProps): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const [unfolded, setUnfolded] = useState<string>();
  const shown = showsAll ? rows : rows.slice(0, FIRST_ROWS);
  const usersOf = (row: Impact["lost"][number]): readonly string[] =>
    operationId(row) === unfolded ? row.users : row.users.slice(0, FIRST_USERS);
  const operations = useKnownOptions("operations", shown.map(operationId));
  const users = useKnownOptions("users", [...new Set(shown.flatMap(usersOf))]);
  if (rows.length === 0) return null;
  const awaitsNames = (operations.pending || users.pending) && !showsAll && !unfolded;

  return (
    <section aria-label={title} className="space-y-2">
      <p className={clsx("flex items-center gap-1.5 font-semibold text-[13px]", className)}>
        {icon}
        {title}
      </p>
      {awaitsNames ? (
        <LoadingState rows={shown.length} />
      ) : (
        <ul className="divide-y rounded-lg border">
          {shown.map((row) => {
            const { key, name, detail } = operations.optionOf(operationId(row));
            const names = usersOf(row).map((user) => users.optionOf(user).name);
            // Whom the caller may not read is absent from the count too.
            const count = users.readsEveryUser ? row.count : row.users.length;
            return (
              <li key={key} className="wrap-anywhere px-3 py-2">
                <div className="flex justify-between gap-3">
                  <span className="font-medium">
                    {name} <span className="font-normal text-muted">{detail && `in ${detail}`}</span>
                  </span>
                  <span className="shrink-0 text-[13px] text-muted tabular-nums">
                    {count > 0 && counted(count, "user")}
                    {count > 0 && count < row.count && " and others"}
                  </span>
                </div>
                <p className="text-[13px] text-muted">
                  {names.length ? listed(names, names.length, count) : "Outside the users that you may read"}{" "}
                  {row.users.length > names.length && (
                    <button type="button" className="link" onClick={() => setUnfolded(key)}>
                      Show names
                    </button>
                  )}
                </p>
              </li>
            );
          })}
        </ul>
      )}
      {shown.length < rows.length && (
        <Button size="sm" onClick={() => setShowsAll(true)}>
          Show all {counted(rows.length, "operation")}
        </Button>
      )}
    </section>
  );
}
