import { and, count, desc, eq, gt, lte, sql } from "drizzle-orm";
import type { Edit } from "@/lib/engine/document";
import { editId } from "@/lib/engine/identity";
import { judge } from "@/lib/engine/judge";
import type { Change } from "@/lib/engine/schema";
import type { Asking } from "@/lib/http/endpoint";
import { alteredAmong, namedBy } from "@/lib/store/change-log";
import { changeEdits, changes } from "@/lib/store/schema/log";
import { inSlices } from "@/lib/store/slices";
import { describeEdit } from "./edit-words";
import { readsEdit } from "./reads-edit";
import { Visibility } from "./visibility";

/** What others did, after a revision, to the entities that a change names. */
export interface Conflict {
  /** To reapply the change against. */
  readonly revision: number;
  /** The policy already is as the change wants it, as when a save is retried after a time-out. */
  readonly settled: boolean;
  /** Something that the change edits has been deleted. Reapplying would make a blank one under its key. */
  readonly deleted: boolean;
  /** The latest few, oldest first. */
  readonly edits: readonly { id: string; actor: string; at: string; words: string }[];
  readonly total: number;
}

const MOST_EDITS = 5;

export async function conflictOf(asking: Asking, change: Change, ifRevision: number): Promise<Conflict> {
  const { policy, revision, caller, core } = asking;
  // Throws unless the caller could make this change, so nobody reads the history of what is not theirs to edit.
  const { edits } = await inSlices(judge(policy, change, { actor: caller.actor }));
  const named = JSON.stringify(await inSlices(namedBy(change)));
  const meanwhile = and(
    gt(changeEdits.revision, ifRevision),
    lte(changeEdits.revision, revision),
    sql`${changeEdits.entity} in (select json_array_elements_text(${named}::text::json))`,
  );
  const [counted] = await core.store.db.select({ total: count() }).from(changeEdits).where(meanwhile);
  const rows = await core.store.db
    .select({ edit: changeEdits, change: changes })
    .from(changeEdits)
    .innerJoin(changes, eq(changes.revision, changeEdits.revision))
    .where(meanwhile)
    .orderBy(desc(changeEdits.revision), desc(changeEdits.position))
    .limit(MOST_EDITS);

  const made = edits.filter((edit) => !edit.before && edit.after && "key" in edit.after).map(editId);
  const remade = await alteredAmong(core.store.db, ifRevision, made);

  const visible = new Visibility(asking);
  return {
    revision,
    settled: edits.length === 0,
    deleted: remade.size > 0,
    total: counted?.total ?? 0,
    edits: rows.reverse().map(({ edit: { position, collection, before, after }, change: logged }) => {
      const edit = { collection, before: before ?? undefined, after: after ?? undefined } as Edit;
      return {
        id: `${logged.revision}.${position}`,
        actor: logged.actorIsUser ? (visible.findUser(logged.actor)?.name ?? "Another administrator") : logged.actor,
        at: logged.at.toISOString(),
        words: readsEdit(caller.access, visible, edit)
          ? describeEdit(edit, policy.data)
          : "An edit that you may not read",
      };
    }),
  };
}
