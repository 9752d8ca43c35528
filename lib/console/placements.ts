import { type AssignedRole, assignedRoles } from "./assigned-roles";
import { type Named, named } from "./name-order";
import { readableNames } from "./origins";
import { reasonNotToChangeGroup } from "./people-rights";
import { type PolicyReader, Visibility } from "./visibility";

/** What a move needs to know of a user. */
export interface Placement extends Named {
  /** Those that the caller may take them out of. */
  readonly groups: readonly Named[];
  readonly ownRoles: readonly AssignedRole[];
}

/** A user who is gone or hidden is left out. */
export function placementsOf(reader: PolicyReader, users: readonly string[]): Placement[] {
  const visible = new Visibility(reader);
  const names = readableNames(visible);
  return users
    .flatMap((key) => visible.findUser(key) ?? [])
    .map((user) => {
      const holder = { kind: "user", key: user.key } as const;
      const roles = visible.readsAccessOf(holder) ? assignedRoles(reader, holder, names) : [];
      const groups = visible.groupsOf(user.key).filter(({ key }) => !reasonNotToChangeGroup(reader, "members", key));
      return {
        ...named(user),
        groups: groups.map(named),
        ownRoles: roles.filter(({ through, ended }) => !through.length && !ended),
      };
    });
}
