import type { NextRequest } from "next/server";
import NextAuth from "next-auth";
import type { Core } from "@/lib/core/core";
import { errorReply, toResponse } from "@/lib/http/problem";
import { localPath } from "./callback-url";
import { readCookie } from "./cookies";
import { CALLBACK_URL_COOKIE, type Exchange, nextAuthOptions } from "./next-auth-options";
import type { Visitor } from "./password-check";

export interface NextAuthContext {
  readonly params: Promise<{ nextauth: string[] }>;
}

/** Lets next-auth answer, then adds what it has no way to say: a 429 or a 503, our own cookies, a second step. */
export async function answerWithNextAuth(
  core: Core,
  visitor: Visitor,
  request: NextRequest,
  context: NextAuthContext,
): Promise<Response> {
  try {
    const exchange: Exchange = { visitor };
    const response: Response = await NextAuth(request, context, await nextAuthOptions(core, exchange));
    const { attempt, failure } = exchange;
    // A failed sign-out keeps its cookie, or the user would believe that it had worked.
    if (failure) throw failure;

    for (const cookie of attempt?.cookies ?? []) response.headers.append("set-cookie", cookie);
    if (attempt && "hindrance" in attempt && response.headers.has("location")) {
      const query = new URLSearchParams({ error: attempt.hindrance, callbackUrl: destination(core, visitor) });
      response.headers.set("location", `${core.settings.url}/signin?${query}`);
    }
    response.headers.set("cache-control", "no-store");
    return response;
  } catch (error) {
    return toResponse(errorReply(error, core.log));
  }
}

function destination(core: Core, { cookie }: Visitor): string {
  const encoded = readCookie(core, cookie, CALLBACK_URL_COOKIE) ?? "";
  return localPath(new URLSearchParams(`url=${encoded}`).get("url") ?? undefined, core.settings.url);
}
