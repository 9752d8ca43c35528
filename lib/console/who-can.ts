import { whoCan } from "@/lib/engine/explain";
import type { Policy } from "@/lib/engine/policy";
import { each, type Work } from "@/lib/engine/work";
import { CheckRights } from "./check-rights";
import { decideUrl, isOwnUrl } from "./decide-url";
import type { AccessQuestion } from "./explanation-schema";
import { type Named, usersByName } from "./name-order";
import type { PolicyReader } from "./visibility";

/** Those who are allowed with their default roles, in name order, among the users whom the caller may check. */
export function* usersWhoCan(reader: PolicyReader, question: AccessQuestion): Work<Named[]> {
  const rights = new CheckRights(reader);
  rights.refuseHiddenRecord(question);
  const isAllowed = yield* testOf(reader.policy, question);
  const users: Named[] = [];
  yield* each(usersByName(reader.policy.data.users), ({ key, name }) => {
    if (isAllowed(key) && rights.mayCheck(key)) users.push({ key, name: rights.visible.readsUser(key) ? name : key });
  });
  return users;
}

function* testOf(policy: Policy, question: AccessQuestion): Work<(user: string) => boolean> {
  if ("path" in question && isOwnUrl(question))
    return (user) => decideUrl(policy.access(user), question).verdict === "allow";
  const allowed = new Set(yield* whoCan(policy, question));
  return (user) => allowed.has(user);
}
