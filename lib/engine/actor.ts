import type { Access } from "./access.ts";
import type { Policy } from "./policy.ts";
import { Refusal } from "./refusal.ts";

/** Without `roles`, a user acts with their default ones. */
export type Actor = { readonly user: string; readonly roles?: readonly string[] | undefined } | "bootstrap";

export function accessOf(policy: Policy, actor: Actor): Access {
  const access = actor === "bootstrap" ? policy.bootstrapAccess() : policy.access(actor.user, actor.roles);
  if (access.refusal === "user") throw new Refusal("forbidden", "Your account is disabled or no longer exists.");
  if (access.refusal === "session")
    throw new Refusal("forbidden", "Your active roles are no longer valid. Choose again.");
  return access;
}
