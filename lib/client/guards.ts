import type { Client } from "./client.ts";
import { MugError } from "./error.ts";

export interface GuardOptions<Incoming> {
  /** The key or alias of the signed-in user, from your own session. Nothing when nobody is signed in. */
  user(request: Incoming): string | null | undefined | Promise<string | null | undefined>;
  /** Where a browser that is not signed in is sent. Without it, the answer is 401. */
  readonly signInUrl?: string;
  /** Told why no decision could be had. The request is answered 503 either way. */
  onError?(error: MugError): void;
}

interface Stop {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: string | null;
}

function problem(status: number, code: string, detail: string, reason?: string): Stop {
  const headers = { "content-type": "application/problem+json", "cache-control": "no-store" };
  return { status, headers, body: JSON.stringify({ status, code, detail, reason }) };
}

/** A framework that obeys one of these would run another method than the one that was judged. */
const METHOD_OVERRIDES = ["x-http-method-override", "x-http-method", "x-method-override"];

interface Asked {
  readonly method: string;
  readonly path: string;
  readonly signInUrl: string | undefined;
  header(name: string): unknown;
}

/** The answer that stops the request, unless it is allowed. */
async function judge<Incoming>(
  client: Client,
  options: GuardOptions<Incoming>,
  request: Incoming,
  { method, path, signInUrl, header }: Asked,
): Promise<Stop | undefined> {
  const user = await options.user(request);
  if (!user && signInUrl && method === "GET") return { status: 302, headers: { location: signInUrl }, body: null };
  if (!user) return problem(401, "unauthenticated", "Sign in first.");
  if (METHOD_OVERRIDES.some((name) => (header(name) ?? method) !== method))
    return problem(403, "forbidden", "A header names another method than the request's.", "route");
  try {
    const decision = await client.decide({ user, method, path });
    return decision.allowed ? undefined : problem(403, "forbidden", "You may not do this.", decision.reason);
  } catch (error) {
    if (!(error instanceof MugError)) throw error;
    if (error.code === "too_large") return problem(413, error.code, error.message);
    (options.onError ?? console.error)(error);
    return problem(503, "unavailable", "Access cannot be checked at the moment.");
  }
}

/** Next.js middleware, or any handler of a standard `Request`. It answers nothing when the request may go on. */
export function nextGuard<Incoming extends Request = Request>(
  client: Client,
  options: GuardOptions<Incoming>,
): (request: Incoming) => Promise<Response | undefined> {
  return async (request) => {
    const url = new URL(request.url);
    const signInUrl = options.signInUrl && new URL(options.signInUrl, url).href;
    const header = (name: string): unknown => request.headers.get(name);
    const stop = await judge(client, options, request, {
      method: request.method,
      path: url.pathname,
      signInUrl,
      header,
    });
    return stop && new Response(stop.body, stop);
  };
}

export interface NodeRequest {
  readonly method?: string | undefined;
  readonly url?: string | undefined;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** Express shortens `url` inside a mounted router, and keeps the whole here. */
  readonly originalUrl?: string | undefined;
}

export interface NodeResponse {
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body?: string): unknown;
}

/** Middleware for Express, Connect and node:http. `next` is called only for a request that is allowed. */
export function expressGuard<Incoming extends NodeRequest = NodeRequest>(
  client: Client,
  options: GuardOptions<Incoming>,
): (request: Incoming, response: NodeResponse, next: () => void) => Promise<void> {
  return async (request, response, next) => {
    const asked: Asked = {
      method: request.method ?? "",
      path: request.originalUrl ?? request.url ?? "",
      signInUrl: options.signInUrl,
      header: (name) => request.headers[name],
    };
    // Not `next(error)`: a plain node:http caller would take that for a yes.
    const stop = await judge(client, options, request, asked).catch((error) => {
      console.error(error);
      return problem(500, "internal", "Access could not be checked.");
    });
    if (!stop) return next();
    response.writeHead(stop.status, stop.headers);
    response.end(stop.body ?? undefined);
  };
}
