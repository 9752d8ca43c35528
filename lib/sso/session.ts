import type { KoaContextWithOIDC, Provider, Session } from "oidc-provider";
import type { Core } from "@/lib/core/core";
import { identify } from "@/lib/identity/identify";
import { digest } from "@/lib/identity/secrets";

/**
 * Makes the provider's session a view of the console's sign-in, taken anew at each request. With no
 * session of its own, the provider cannot remember someone who has signed out or been replaced.
 * The session's `uid` is the sign-in's id, and so is the `sessionUid` of every code and token.
 */
export function followConsoleSignIn(core: Core, provider: Provider): void {
  const loadStored = provider.Session.get.bind(provider.Session);

  provider.Session.get = async (context): Promise<Session> => {
    const session = await loadStored(context);
    const caller = await identify(core, await core.store.current(), { cookie: context.req.headers.cookie });
    // Client ids are its keys, and `__proto__` is a valid one.
    session.authorizations = Object.create(null);
    if (caller?.kind !== "user" || caller.credential.kind !== "sign-in") return session;

    const { id, provedAt } = caller.credential;
    // A sign-out that was asked for under another sign-in, or none, must not end this one.
    if (session.uid !== id) session.state = undefined;
    session.uid = id;
    session.loginAccount({ accountId: caller.user.key, loginTs: Math.floor(provedAt.getTime() / 1000) });
    return session;
  };
}

/** The `sid` claim. It differs from client to client, and gives nothing of the sign-in away. */
export function sidOf(signIn: string, clientId: string): string {
  return digest(`${signIn}\n${clientId}`);
}

/** The session and the client of an authorization request that has got as far as the prompts. */
export function partiesOf({ oidc }: KoaContextWithOIDC): { session: Session; clientId: string } {
  if (!oidc.session || !oidc.client) throw new Error("The authorization request has no session or no client.");
  return { session: oidc.session, clientId: oidc.client.clientId };
}
