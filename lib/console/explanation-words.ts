import type {
  ExplainedGrant,
  ExplainedOperation,
  ExplainQuestion,
  Explanation,
  PathStep,
  Remedy,
  ShownRange,
} from "./explanation-schema";
import type { Named } from "./name-order";

const LISTS = new Intl.ListFormat("en-GB");

function listOf(entities: readonly Named[]): string {
  return LISTS.format(entities.map(({ name }) => name));
}

const UNANCHORED = {
  self: "Own records",
  group: "Own records and own group",
  subtree: "Own records, own group and below",
  all: "All records",
  chosen: "Chosen groups",
};

export function rangeInWords({ kind, groups, subtrees, others }: ShownRange): string {
  const places = [groups.length && `in ${listOf(groups)}`, subtrees.length && `in or below ${listOf(subtrees)}`];
  const named = places.filter(Boolean).join(", and ");
  if (!named) return UNANCHORED[kind];
  const where = others ? `${named}, among others` : named;
  return kind === "chosen" ? `Records ${where}` : `Own records, and those ${where}`;
}

export const LINK_WORDS: Record<PathStep["by"], string> = {
  membership: "is in",
  parent: "part of",
  assignment: "has the role",
  contains: "contains",
  inheritsRestrictions: "inherits the restrictions of",
};

export function stepName({ kind, entity }: PathStep): string {
  return entity?.name ?? `a ${kind} that you may not read`;
}

export function anchorName(at: Named | null): string {
  return at?.name ?? "a group that you may not read";
}

/** A path in short: which role has the grant, which assigned role brings that one, and which group was given it. */
export function sourceInWords(path: readonly PathStep[]): string {
  const roles = path.filter(({ kind }) => kind === "role");
  const [assigned, holder, group] = [roles[0], roles.at(-1), path.findLast(({ kind }) => kind === "group")];
  const parts = [
    holder && `from ${holder.entity ? "the role " : ""}${stepName(holder)}`,
    assigned && assigned !== holder && `through ${stepName(assigned)}`,
    group && `given to ${stepName(group)}`,
  ];
  return parts
    .filter(Boolean)
    .join(", ")
    .replace(/^./, (first) => first.toUpperCase());
}

export function grantStanding({ active, applies }: ExplainedGrant, hasRecord: boolean): string {
  if (applies) return "Applies";
  if (!active) return "Role not active";
  return hasRecord ? "Does not cover this record" : "Only on some records";
}

function remedyInWords({ role, how, at }: Remedy): string {
  return `${how === "activate" ? "Switch to" : "Assign"} ${role.name}${at ? ` at ${at.name}` : ""}`;
}

export function summaryOf(
  { reason, user, operations }: Omit<Explanation, "summary">,
  question: ExplainQuestion,
  disabled: boolean | undefined,
): string {
  if (reason === "user") return disabled ? `${user.name} is disabled.` : `There is no user “${user.name}”.`;
  if (reason === "session")
    return `${user.name} cannot have these roles active: one is not theirs, or they exclude each other.`;
  const deciding = operations.find((operation) => operation.reason === reason);
  if (!deciding)
    return reason ? closedUrlSummary(question) : `This page needs no permission, so ${user.name} may open it.`;
  return operationSummary(deciding, user.name, "record" in question && question.record !== undefined);
}

function closedUrlSummary(question: ExplainQuestion): string {
  if ("path" in question && question.subsystem === undefined && /^\/(api|access)\/v1\//.test(question.path))
    return "No route decides this URL: each endpoint of the API checks its own right. Ask about that operation instead.";
  return "No route fits this URL, or servers would read its spelling differently, so it is closed to all.";
}

function operationSummary(explained: ExplainedOperation, user: string, hasRecord: boolean): string {
  const { module, operation, reason, allows, denies } = explained;
  const what = `“${operation.name}” in ${module.name}`;
  if (!explained.exists) return `There is no operation ${what}.`;
  if (!reason) return hasRecord ? `${user} may use ${what} on this record.` : `${what} is open to ${user}.`;
  if (reason === "range" && explained.everyRecord)
    return `${user} has ${what} only on some records. This subsystem cannot see records, so it needs all of them.`;
  const where = reason === "range" ? " on this record" : "";
  if (denies.some((deny) => deny.applies && (reason === "range" || deny.range.kind === "all")))
    return `A deny takes ${what} away from ${user}${where}.`;
  if (allows.some((allow) => !allow.active) && reason !== "range")
    return `${user} has ${what} only through a role that is not active.`;
  return reason === "range"
    ? `${user} has ${what}, but this record is out of range.`
    : `Nothing gives ${user} ${what}.`;
}

/** For a terminal. */
export function explanationLines({ decision, summary, user, route, operations }: Explanation): string[] {
  const lines = [`${decision ? "Yes" : "No"}. ${summary}`];
  if (route) lines.push(`Route: ${route}`);
  for (const { module, operation, steps, allows, denies, remedies } of operations) {
    const mark = (passed: boolean | null): string => (passed === null ? "not asked" : passed ? "yes" : "no");
    const grantLine = (effect: string, grant: ExplainedGrant): string => {
      const standing = grantStanding(grant, steps.range !== null).toLowerCase();
      return `  ${effect} (${standing}): ${rangeInWords(grant.range)}; ${pathInWords(user, grant.path)}`;
    };
    lines.push(
      `${module.key}:${operation.key}  module ${mark(steps.module)}, operation ${mark(steps.operation)}, range ${mark(steps.range)}`,
      ...denies.map((grant) => grantLine("deny", grant)),
      ...allows.map((grant) => grantLine("allow", grant)),
      ...remedies.map((remedy) => `  would allow it: ${remedyInWords(remedy)}`),
    );
  }
  return lines;
}

export function pathInWords(user: Named, path: readonly PathStep[]): string {
  if (!path.length) return `given to ${user.name} directly`;
  const steps = path.map((step) => {
    const at = step.at === undefined ? "" : ` at ${anchorName(step.at)}`;
    return `${LINK_WORDS[step.by]} ${stepName(step)}${at}${step.until ? ` until ${step.until}` : ""}`;
  });
  return [user.name, ...steps].join(" → ");
}
