// Sign-in by a stock OpenID Connect client. Nothing here is special to mug-rbac but the scope `permissions`.
import { randomUUID } from "node:crypto";
import express, { type Request, type Response, type Router } from "express";
import { createRemoteJWKSet, jwtVerify } from "jose";
import * as oidc from "openid-client";

export interface Visitor {
  readonly sub: string;
  readonly name: string;
  readonly roles: string[];
  readonly tags: string[];
}

interface Session {
  /** From the start of a sign-in until its callback. */
  readonly verifier?: string;
  readonly tokens?: { sub: string; sid: unknown; access: string; id: string };
}

/** Lets only signed-in visitors past, and puts them in `response.locals.visitor`. */
export async function signIn(origin: string, issuer: string, clientId: string, secret: string): Promise<Router> {
  const execute = issuer.startsWith("http:") ? [oidc.allowInsecureRequests] : [];
  const provider = await oidc.discovery(new URL(issuer), clientId, secret, undefined, { execute });
  const keys = createRemoteJWKSet(new URL(provider.serverMetadata().jwks_uri as string));
  const sessions = new Map<string, Session>();
  const router = express.Router();

  const idOf = (request: Request): string => /(?:^|; )expenses=([^;]+)/.exec(request.headers.cookie ?? "")?.[1] ?? "";

  function startSession(request: Request, response: Response, session: Session): void {
    const id = randomUUID();
    sessions.delete(idOf(request));
    sessions.set(id, session);
    response.cookie("expenses", id, { httpOnly: true, sameSite: "lax" });
  }

  router.get("/callback", async (request, response) => {
    if (request.query.error === "access_denied") return response.status(403).send("Nothing here is open to you.");
    const pkceCodeVerifier = sessions.get(idOf(request))?.verifier;
    if (!pkceCodeVerifier) return response.redirect("/");
    const checks = { pkceCodeVerifier, idTokenExpected: true };
    const granted = await oidc.authorizationCodeGrant(provider, new URL(request.url, origin), checks);
    const { sub, sid } = granted.claims() as oidc.IDToken;
    startSession(request, response, {
      tokens: { sub, sid, access: granted.access_token, id: granted.id_token as string },
    });
    return response.redirect("/");
  });

  router.get("/sign-out", (request, response) => {
    const hint = sessions.get(idOf(request))?.tokens?.id;
    const parameters = { post_logout_redirect_uri: `${origin}/`, ...(hint && { id_token_hint: hint }) };
    response.redirect(oidc.buildEndSessionUrl(provider, parameters).href);
  });

  router.post("/backchannel-logout", express.urlencoded(), async (request, response) => {
    const expected = { issuer, audience: clientId, typ: "logout+jwt", requiredClaims: ["sid", "events"] };
    const verified = await jwtVerify(request.body?.logout_token, keys, expected).catch(() => undefined);
    for (const [id, { tokens }] of sessions) if (verified && tokens?.sid === verified.payload.sid) sessions.delete(id);
    response.sendStatus(verified ? 200 : 400);
  });

  router.use(async (request, response, next) => {
    // Asked at every request, so that a change in the matrix, or a sign-out, shows at once.
    const tokens = sessions.get(idOf(request))?.tokens;
    const visitor = tokens && (await oidc.fetchUserInfo(provider, tokens.access, tokens.sub).catch(() => undefined));
    response.locals.visitor = visitor;
    if (visitor) return next();

    const verifier = oidc.randomPKCECodeVerifier();
    startSession(request, response, { verifier });
    const authorization = oidc.buildAuthorizationUrl(provider, {
      redirect_uri: `${origin}/callback`,
      scope: "openid profile permissions",
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
    });
    return response.redirect(authorization.href);
  });

  return router;
}
