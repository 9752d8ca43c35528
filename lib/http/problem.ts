import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import type { Logger } from "pino";
import { isRefusal, REFUSAL_STATUS, Refusal } from "@/lib/engine/refusal";

/** An RFC 9457 answer, which either door can send. */
export interface ProblemReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly content: string;
}

export function problem(
  status: number,
  code: string,
  detail: string,
  { members = {}, headers = {} }: { members?: object; headers?: Readonly<Record<string, string>> } = {},
): ProblemReply {
  return {
    status,
    headers: {
      "content-type": "application/problem+json",
      ...(status === 401 && { "www-authenticate": 'Bearer realm="mug-rbac"' }),
      ...(status === 503 && { "retry-after": "2" }),
      ...headers,
    },
    content: JSON.stringify({ title: STATUS_CODES[status], status, code, detail, ...members }),
  };
}

/** `status` replaces the one that goes with the refusal's code, as 412 does for a failed `If-Match`. */
export function refusalReply(refusal: Refusal, status: number = REFUSAL_STATUS[refusal.code]): ProblemReply {
  const members = refusal.problems.length ? { problems: refusal.problems } : {};
  return problem(status, refusal.code, refusal.message, { members });
}

/** Drizzle's own error quotes the query's parameters, which may be secrets. */
function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}

const LOST_CONNECTION =
  /^(08...|53...|57...|55P03|25006|ECONN.*|ETIMEDOUT|EPIPE|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN|CONNECT.*)$/;
const UNSTORABLE_TEXT = /^(22021|22P05)$/;

/** The refusal that an error stands for, if it is no fault of the program. */
export function asRefusal(error: unknown): Refusal | undefined {
  if (isRefusal(error)) return error;
  const cause = rootCause(error);
  if (isRefusal(cause)) return cause;
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
  if (LOST_CONNECTION.test(code)) return new Refusal("unavailable", "The database cannot be reached. Try again soon.");
  if (UNSTORABLE_TEXT.test(code)) return new Refusal("invalid", "Text may not hold the character U+0000.");
  return undefined;
}

/** An unexpected error is logged, and the caller learns only where to find it. */
export function errorReply(error: unknown, log: Logger): ProblemReply {
  const refusal = asRefusal(error);
  if (refusal) return refusalReply(refusal);
  const incident = randomUUID();
  log.error({ err: rootCause(error), incident }, "A request failed");
  return problem(500, "internal", `The server failed. Its log has the cause under the incident ${incident}.`);
}

export function toResponse({ status, headers, content }: ProblemReply): Response {
  return new Response(content, { status, headers });
}
