import { type Clock, Policy } from "./policy.ts";
import { parseDocument } from "./schema.ts";
import { settleDocument } from "./structure.ts";
import { finish } from "./work.ts";

export type { Access, RangeSet, Ranges, Reason, RouteDecision, Verdict } from "./access.ts";
export type { PolicyDocument, RecordFacts } from "./document.ts";
export type { Clock, Policy } from "./policy.ts";
export { isRefusal, type Problem, Refusal, type RefusalCode } from "./refusal.ts";
export type { DocumentInput } from "./schema.ts";

export interface CompileOptions {
  /** Tells when an assignment has ended. The system's clock unless given. */
  readonly clock?: Clock;
}

/**
 * Compiles a policy document. The policy keeps nothing of the object, so altering it later has no effect.
 *
 * @throws {Refusal} on a wrong shape or structure. Constraints are judged when a server stores a policy.
 */
export function compile(document: unknown, { clock = (): number => Date.now() }: CompileOptions = {}): Policy {
  return new Policy(finish(settleDocument(finish(parseDocument(document)))), clock);
}
