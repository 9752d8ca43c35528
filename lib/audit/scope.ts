import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Reader } from "@/lib/console/visibility";
import type { Access, RangeSet } from "@/lib/engine/access";
import { NONE } from "@/lib/engine/builtin";
import type { PolicyData } from "@/lib/engine/data";
import { type Assignment, type Edit, type Grant, holderOf } from "@/lib/engine/document";
import { canOnGroup, canOnUser } from "@/lib/engine/records";
import { isAmong } from "@/lib/store/among";
import { concerns } from "./edit-filters";

/** Holds where the column names someone in range. Undefined when everyone is. */
export type UserFilter = (column: SQLWrapper) => SQL | undefined;

/**
 * What one reader may see of the logs: the entries whose people and groups all lie in the range of
 * their `mug.audit:read`, as the tree is now. An entry about neither counts as the record "none".
 */
export class AuditScope {
  readonly whole: boolean;
  private readonly data: PolicyData;
  private readonly access: Access;

  constructor({ policy, caller }: Reader) {
    this.data = policy.data;
    this.access = caller.access;
    this.whole = this.access.canOnEveryRecord("mug.audit", "read");
  }

  coversUser(key: string): boolean {
    return this.whole || canOnUser(this.access, this.data, "mug.audit", "read", key);
  }

  coversEdit(edit: Edit): boolean {
    if (this.whole) return true;
    const both = <Entity>(sides: { before?: Entity; after?: Entity }, covers: (entity: Entity) => boolean): boolean =>
      [sides.before, sides.after].every((entity) => entity === undefined || covers(entity));
    switch (edit.collection) {
      case "users":
        return both(edit, ({ key }) => this.coversUser(key));
      case "groups": {
        // An unaltered parent is not spoken of, so the head of a department sees edits of the department itself.
        const moved = edit.before?.parent !== edit.after?.parent;
        return both(edit, ({ key, parent }) => this.coversGroups(key, moved ? parent : undefined));
      }
      case "memberships":
        return both(edit, ({ user, group }) => this.coversUser(user) && this.coversGroups(group));
      case "assignments":
        return both(edit, (assignment) => this.coversHolder(assignment) && this.coversGroups(assignment.at));
      case "grants":
        return both(edit, (grant) => this.coversHolder(grant) && this.coversGroups(...groupsNamedBy(grant)));
      default:
        return this.coversNone();
    }
  }

  /** Spares `coversEdit` most of the edits that it would refuse. */
  editCandidates(): SQL | undefined {
    const { allow } = this.access.ranges("mug.audit", "read");
    return allow.all ? undefined : concerns(this.peopleIn(allow), allow.groups);
  }

  /** Works out once who is in range, for any number of columns. */
  userFilter(): UserFilter {
    if (this.whole) return () => undefined;
    const { allow, deny } = this.access.ranges("mug.audit", "read");
    const denied = new Set(this.peopleIn(deny));
    if (allow.all) return (column) => sql`(${isAmong(column, [...denied])}) is not true`;
    const covered = this.peopleIn(allow).filter((user) => !denied.has(user));
    return (column) => isAmong(column, covered);
  }

  private peopleIn({ owners, groups }: RangeSet): string[] {
    return [...new Set([...owners, ...groups.flatMap((group) => this.data.membersOf(group))])];
  }

  private coversNone(): boolean {
    return this.access.can("mug.audit", "read", NONE);
  }

  private coversGroups(...keys: (string | undefined)[]): boolean {
    return keys.every((key) => key === undefined || canOnGroup(this.access, "mug.audit", "read", key));
  }

  private coversHolder(entity: Assignment | Grant): boolean {
    const { kind, key } = holderOf(entity);
    return kind === "user" ? this.coversUser(key) : kind === "group" ? this.coversGroups(key) : this.coversNone();
  }
}

function groupsNamedBy({ range }: Grant): string[] {
  return typeof range === "string" ? [] : [...range.groups, ...range.subtrees];
}
