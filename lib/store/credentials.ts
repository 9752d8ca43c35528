// What a change does to credentials. Those of a deleted user or subsystem go by their foreign keys.
import { inArray, sql } from "drizzle-orm";
import type { Edit } from "@/lib/engine/document";
import { inBatches } from "./bulk";
import { passwordLinks, signIns, tokens } from "./schema/identity";
import { credentialState } from "./schema/state";
import type { Database } from "./store";

function disables(edit: Edit): boolean {
  return edit.collection === "users" && edit.before?.disabled === false && edit.after?.disabled === true;
}

/** A link that was mailed to the old address must not outlive it. */
function voidsLinks(edit: Edit): boolean {
  if (edit.collection !== "users" || !edit.before || !edit.after) return false;
  return disables(edit) || edit.before.email !== edit.after.email;
}

export function endsCredentials(edit: Edit): boolean {
  return ((edit.collection === "users" || edit.collection === "subsystems") && !edit.after) || voidsLinks(edit);
}

/** Also the lock that puts all writes of credentials in one order, so it comes first in its transaction. */
export async function markCredentialsChanged(transaction: Database): Promise<void> {
  await transaction.update(credentialState).set({ stamp: sql`gen_random_uuid()` });
}

export async function endCredentials(transaction: Database, edits: readonly Edit[]): Promise<void> {
  const usersOf = (test: (edit: Edit) => boolean): string[] =>
    edits.flatMap((edit) => (edit.collection === "users" && edit.after && test(edit) ? edit.after.key : []));
  await inBatches(usersOf(disables), async (users) => {
    await transaction.delete(signIns).where(inArray(signIns.user, users));
    await transaction.delete(tokens).where(inArray(tokens.user, users));
  });
  await inBatches(usersOf(voidsLinks), (users) =>
    transaction.delete(passwordLinks).where(inArray(passwordLinks.user, users)),
  );
}
