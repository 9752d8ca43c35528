import type { Verdict } from "@/lib/engine/access";
import type { OperationKey, RecordFacts } from "@/lib/engine/document";
import { type Arrival, explain, rolesThatWouldAllow } from "@/lib/engine/explain";
import type { Policy } from "@/lib/engine/policy";
import type { Work } from "@/lib/engine/work";
import { CheckRights } from "./check-rights";
import { decideUrl } from "./decide-url";
import type { ExplainedGrant, ExplainedOperation, ExplainQuestion, Explanation, Remedy } from "./explanation-schema";
import { summaryOf } from "./explanation-words";
import { named } from "./name-order";
import { type Names, pathOf, readableNames, showRange } from "./origins";
import type { PolicyReader } from "./visibility";

interface Question extends OperationKey {
  readonly user: string;
  readonly roles?: string[] | undefined;
  readonly record?: RecordFacts | undefined;
}

/** Only an allow with range `all` covers a record of which nothing is known, and every deny does. */
const ANY_RECORD: RecordFacts = {};

/** The engine's explanation, with the names that this caller may read. */
export function* explanationFor(reader: PolicyReader, question: ExplainQuestion): Work<Explanation> {
  const { policy } = reader;
  const rights = new CheckRights(reader);
  rights.refuseHiddenUser(question.user);
  rights.refuseHiddenRecord(question);

  const names = readableNames(rights.visible);
  const stored = policy.data.findUser(question.user);
  const user = stored && rights.visible.readsUser(stored.key) ? named(stored) : asTyped(question.user);

  if ("module" in question) {
    const operation = yield* explainOperation(policy, question, names);
    const facts = { decision: operation.decision, reason: operation.reason, user, operations: [operation] };
    return { ...facts, summary: summaryOf(facts, question, stored?.disabled) };
  }

  const { subsystem, roles } = question;
  const decided = decideUrl(policy.access(question.user, roles), question);
  const seesRecords = subsystem === undefined || policy.data.subsystems.get(subsystem)?.enforcesRanges;
  const record = seesRecords ? undefined : ANY_RECORD;
  const operations: ExplainedOperation[] = [];
  for (const key of decided.operations) {
    const operation = yield* explainOperation(policy, { user: question.user, roles, ...key, record }, names);
    operations.push(decided.verdict === "allow" ? { ...operation, remedies: [] } : operation);
  }
  const facts = { ...outcomeOf(decided.verdict), user, route: decided.route, operations };
  return { ...facts, summary: summaryOf(facts, question, stored?.disabled) };
}

function* explainOperation(policy: Policy, question: Question, names: Names): Work<ExplainedOperation> {
  const { verdict, steps, allows, denies } = explain(policy, question);
  const module = policy.data.modules.get(question.module);
  const operation = policy.data.findOperation(question.module, question.operation);
  const aRoleCouldHelp = operation && verdict !== "allow" && verdict !== "user" && verdict !== "session";

  const shown = (arrival: Arrival & { covers: boolean }): ExplainedGrant => {
    const { grant, anchors, active, covers } = arrival;
    const countsWithoutRecord = grant.effect === "allow" || grant.range === "all";
    return {
      range: showRange(grant.range, anchors, names),
      path: pathOf(arrival, names),
      everyOperation: grant.operation === "*",
      active,
      applies: active && (question.record ? covers : countsWithoutRecord),
    };
  };

  return {
    module: module ? named(module) : asTyped(question.module),
    operation: operation ? named(operation) : asTyped(question.operation),
    exists: operation !== undefined,
    ...outcomeOf(verdict),
    steps: { module: steps.module, operation: steps.operation, range: steps.range ?? null },
    everyRecord: question.record === ANY_RECORD,
    allows: allows.map(shown).sort(applyingFirst),
    denies: denies.map(shown).sort(applyingFirst),
    remedies: aRoleCouldHelp ? yield* remediesFor(policy, question, names) : [],
  };
}

function* remediesFor(policy: Policy, question: Question, names: Names): Work<Remedy[]> {
  return (yield* rolesThatWouldAllow(policy, question)).flatMap((remedy) => {
    const role = names.role(remedy.role);
    const at = remedy.at === undefined ? undefined : names.group(remedy.at);
    return role && at !== null ? [{ role, how: remedy.how, at }] : [];
  });
}

function outcomeOf(verdict: Verdict): Pick<Explanation, "decision" | "reason"> {
  return verdict === "allow" ? { decision: true } : { decision: false, reason: verdict };
}

function applyingFirst(a: ExplainedGrant, b: ExplainedGrant): number {
  return Number(b.applies) - Number(a.applies) || a.path.length - b.path.length;
}

function asTyped(key: string): { key: string; name: string } {
  return { key, name: key };
}
