"use client";

import { useState } from "react";
import { useOnPolicyChange } from "@/components/change/policy-changes";

interface Selection<Row> {
  readonly ids: string[];
  readonly rows: Row[];
  select(ids: readonly string[]): void;
}

/** Remembers the selected rows themselves, since those of another page are no longer at hand. */
export function useSelection<Row>(pageRows: readonly Row[], rowId: (row: Row) => string): Selection<Row> {
  const [selected, setSelected] = useState<ReadonlyMap<string, Row>>(new Map());
  // After a save, a remembered row may be gone.
  useOnPolicyChange(() => setSelected(new Map()));
  const known = new Map([...selected, ...pageRows.map((row) => [rowId(row), row] as const)]);
  const ids = [...selected.keys()];
  return {
    ids,
    rows: ids.map((id) => known.get(id) as Row),
    select: (next) => setSelected(new Map(next.map((id) => [id, known.get(id) as Row]))),
  };
}
