import type { ExplainQuestion, Explanation } from "@/lib/console/explanation-schema";
import type { Policy } from "@/lib/engine/policy";
import { finish } from "@/lib/engine/work";

/** Whoever has the document may read all of it. */
export async function explainOffline(policy: Policy, question: ExplainQuestion): Promise<Explanation> {
  const { explanationFor } = await import("@/lib/console/explanation");
  return finish(explanationFor({ policy, caller: { access: policy.bootstrapAccess() } }, question));
}
