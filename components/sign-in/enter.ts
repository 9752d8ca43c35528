import { withQuery } from "@/components/api/request";
import { submitCredentials } from "./session";
import { leaveFor } from "./use-action";

/** Signs in with a password that was just set. If that takes a second factor, the sign-in page asks for it. */
export async function enterWith(username: string, password: string): Promise<never> {
  const hindrance = await submitCredentials({ username, password }).catch(() => "unreachable");
  return leaveFor(hindrance ? withQuery("/signin", { user: username, passwordSet: 1, fresh: 1 }) : "/");
}
