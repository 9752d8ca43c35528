import { setImmediate as nextTurn } from "node:timers/promises";
import { and, eq, gte, type SQL, sql } from "drizzle-orm";
import type { Edit } from "@/lib/engine/document";
import { editId } from "@/lib/engine/identity";
import { each } from "@/lib/engine/work";
import { insertRows } from "./bulk";
import { changeEdits, changes } from "./schema/log";
import { inSlices } from "./slices";
import type { CommitRequest, Database } from "./store";

const PAGE = 2000;

/** A point in the history of the policy. */
export interface Version {
  readonly revision: number;
  readonly stamp: string;
}

export async function logChange(
  transaction: Database,
  { revision, stamp }: Version,
  { actor, loggedAs, source, address }: CommitRequest,
  edits: readonly Edit[],
): Promise<void> {
  await transaction.insert(changes).values({
    revision,
    stamp,
    at: sql`clock_timestamp()`,
    actor: loggedAs ?? (actor === "bootstrap" ? actor : actor.user),
    actorIsUser: loggedAs === undefined && actor !== "bootstrap",
    source,
    address,
    editCount: edits.length,
  });
  const rows: (typeof changeEdits.$inferInsert)[] = [];
  await inSlices(each(edits, (edit, position) => rows.push({ revision, position, entity: editId(edit), ...edit })));
  await insertRows(transaction, changeEdits, rows);
}

/** The edits of one revision in their order: all of them, or `limit` from the position `from`. */
export async function readEdits(
  db: Database,
  revision: number,
  { from = 0, limit = Number.POSITIVE_INFINITY } = {},
): Promise<Edit[]> {
  const edits: Edit[] = [];
  while (edits.length < limit) {
    const page = await db
      .select({ collection: changeEdits.collection, before: changeEdits.before, after: changeEdits.after })
      .from(changeEdits)
      .where(and(eq(changeEdits.revision, revision), gte(changeEdits.position, from + edits.length)))
      .orderBy(changeEdits.position)
      .limit(Math.min(PAGE, limit - edits.length));
    for (const { collection, before, after } of page)
      edits.push({ collection, ...(before ? { before } : {}), ...(after ? { after } : {}) } as Edit);
    if (page.length < PAGE) break;
    await nextTurn();
  }
  return edits;
}

/** The `editId` of every entity that was altered after the revision. */
export async function alteredSince(db: Database, revision: number): Promise<Set<string>> {
  const altered = new Set<string>();
  let rest: SQL = sql`${changeEdits.revision} > ${revision}`;
  for (;;) {
    const page = await db
      .select({ revision: changeEdits.revision, position: changeEdits.position, entity: changeEdits.entity })
      .from(changeEdits)
      .where(rest)
      .orderBy(changeEdits.revision, changeEdits.position)
      .limit(PAGE);
    for (const { entity } of page) altered.add(entity);
    const last = page[PAGE - 1];
    if (!last) return altered;
    rest = sql`(${changeEdits.revision}, ${changeEdits.position}) > (${last.revision}, ${last.position})`;
    await nextTurn();
  }
}
