import { describe, expect, test } from "vitest";
import constraints from "@/test/cases/constraints.json";
import decisions from "@/test/cases/decisions.json";
import delegation from "@/test/cases/delegation.json";
import structure from "@/test/cases/structure.json";
import { attempt, institute, verdictOf } from "@/test/engine/scenario";

describe.each(Object.entries({ decisions, structure, constraints, delegation }))("%s", (_, cases) => {
  test.each(cases)("$name", (example) => {
    let policy = institute(example.given);
    if (example.change) {
      const result = attempt(policy, example.actor, example.change);
      expect(result.outcome, result.message).toBe(example.expect);
      policy = result.policy;
    }
    for (const question of example.then ?? []) {
      expect(verdictOf(policy, question), JSON.stringify(question)).toBe(question.expect);
    }
  });
});
