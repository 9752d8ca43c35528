import { expect, test } from "vitest";
import { type Names, withNames } from "./named-refusal";

const found = (names: Record<string, string>) =>
  new Map(Object.entries(names).map(([key, name]) => [key, { key, name }]));

const NAMES: Names = {
  users: found({ "00123": "Eve Laurent", guest: "A visitor" }),
  roles: found({ buyer: "Buyer", guest: "Guest" }),
  operations: new Map(),
};

const named = (message: string, users: string[]) => withNames({ code: "exclusion", path: "", message, users }, NAMES);

test("keys become names, and an exclusion's name and what cannot be read stay", () => {
  expect(
    named("“00123” would have “buyer” and “hidden”, which the exclusion “buyer” keeps apart.", ["00123"]),
  ).toMatchObject({
    message: "“Eve Laurent” (00123) would have “Buyer” and “hidden”, which the exclusion “buyer” keeps apart.",
    users: ["Eve Laurent"],
  });
});

test("a key that both the user and a role go by is not guessed", () => {
  expect(named("“guest” would have “guest”.", ["guest"]).message).toBe("“guest” would have “guest”.");
  expect(named("“00123” would have “guest”.", ["00123"]).message).toContain("have “Guest”");
});
