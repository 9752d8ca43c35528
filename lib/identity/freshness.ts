import { Refusal } from "@/lib/engine/refusal";
import type { ActingCaller, SignInCredential, UserCaller } from "./caller";
import { MINUTE } from "./durations";
import { STALE_SIGN_IN } from "./sign-in-outcome";

const FRESH_FOR = 15 * MINUTE;

/** So that an unattended browser or a stolen cookie cannot be turned into lasting access. Tokens pass. */
export function requireFresh(caller: ActingCaller): void {
  if (caller.kind !== "user" || caller.credential.kind !== "sign-in") return;
  if (Date.now() - caller.credential.provedAt.getTime() <= FRESH_FOR) return;
  const message = "Sign in again to confirm that it is you. Credentials can be changed only soon after signing in.";
  throw new Refusal("forbidden", message, [{ code: "forbidden", path: STALE_SIGN_IN, message }]);
}

export type SignedInCaller = UserCaller & { readonly credential: SignInCredential };

/** For what only the person may do, and no program acting for them. */
export function requireSignIn(caller: ActingCaller): SignedInCaller {
  if (caller.kind === "user" && caller.credential.kind === "sign-in") return caller as SignedInCaller;
  throw new Refusal("forbidden", "This needs a sign-in in a browser. A token cannot do it.");
}
