import { PolicyData } from "./data.ts";
import { cascades, checkInUse } from "./deletion.ts";
import { type Discretion, NAMES_ALL } from "./discretion.ts";
import type { Edit } from "./document.ts";
import { Draft } from "./draft.ts";
import { checkHierarchies } from "./hierarchy.ts";
import type { DocumentInput } from "./schema.ts";
import { checkUniqueness } from "./uniqueness.ts";
import type { Work } from "./work.ts";

/** An exclusion may be put in part, so its shape is whole only once merged. */
function checkExclusions(draft: Draft): void {
  for (const named of draft.named.exclusions.values()) {
    if (!named.after) continue;
    const { roles, operations, when } = named.after;
    if (!roles === !operations) {
      draft.fault(
        "invalid",
        named,
        "must list either two or more roles or two or more operations, and null for the other.",
      );
    } else if (operations && when === "active") {
      draft.fault("invalid", named, "lists operations, so it can only hold when assigned.");
    }
  }
}

/** Applies a draft with its cascades, and refuses a result that does not hold together. */
export function* settle(draft: Draft, discretion: Discretion): Work<{ after: PolicyData; edits: Edit[] }> {
  checkExclusions(draft);
  yield* checkUniqueness(draft);
  draft.refuse("invalid", "builtin", "duplicate", "unknown_reference");
  const edits = (yield* draft.edits()).concat(yield* cascades(draft));
  const after = yield* draft.before.with(edits);
  yield* checkInUse(draft, after, discretion);
  draft.refuse("in_use");
  yield* checkHierarchies(draft, after, discretion);
  draft.refuse("cycle", "invalid");
  return { after, edits };
}

/** The entities of a document that must hold together on its own. */
export function* settleDocument(document: DocumentInput): Work<PolicyData> {
  const draft = yield* Draft.of(PolicyData.builtins(), { put: document }, true);
  return (yield* settle(draft, NAMES_ALL)).after;
}
