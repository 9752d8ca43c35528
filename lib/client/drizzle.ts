// The entry of `mug-rbac/client/drizzle`.
import { inArray, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { foldKey, type RangeSet, type Ranges } from "./ranges.ts";

/** Makes the condition that a column holds one of the keys in question. */
export type IsOneOfThem = (column: SQLWrapper) => SQL;

/** Both must be named, so that no deny is overlooked. `null` says that no record of the table has one. */
export interface RangeColumns {
  readonly owner: SQLWrapper | null;
  /** The column with the record's group; for a table of links, a function that makes an `exists` condition. */
  readonly groups: SQLWrapper | ((isOneOfThem: IsOneOfThem) => SQL) | null;
}

/** Keys compare without regard to case, and some databases lower only A to Z. */
function oneOf(keys: readonly string[]): IsOneOfThem {
  const lowered = keys.flatMap((key) => [
    foldKey(key),
    key.toLowerCase(),
    key.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  ]);
  return (column) => inArray(sql`lower(${column})`, [...new Set(lowered)]);
}

function covers(set: RangeSet, { owner, groups }: RangeColumns): SQL {
  if (set.all) return sql`1 = 1`;
  const ways: SQL[] = [];
  if (owner && set.owners.length) ways.push(oneOf(set.owners)(owner));
  if (groups && set.groups.length)
    ways.push(typeof groups === "function" ? groups(oneOf(set.groups)) : oneOf(set.groups)(groups));
  return ways.length
    ? sql.join(
        ways.map((way) => sql`(${way})`),
        sql` or `,
      )
    : sql`1 = 0`;
}

/** The `where` that keeps the rows in range. With no range at all it keeps none. */
export function whereInRanges({ allow, deny }: Ranges, columns: RangeColumns): SQL {
  if (columns.owner === undefined || columns.groups === undefined)
    throw new TypeError("whereInRanges needs both owner and groups. Give null for one that the table does not have.");
  // "is not true", since a comparison with a null owner or group is neither true nor false.
  return sql`((${covers(allow, columns)}) and ((${covers(deny, columns)}) is not true))`;
}
