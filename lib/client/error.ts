/** Why the policy said no. */
export type Reason = "user" | "session" | "route" | "module" | "operation" | "range";

export type MugErrorKind =
  /** The policy said no. */
  | "denied"
  /** No decision came in time: the server or its database is down, or something else answered. */
  | "unreachable"
  /** The server would not take the question: the token is wrong, or the question is. */
  | "refused";

/** In none of the three cases may the user go on. */
export class MugError extends Error {
  override readonly name = "MugError";
  readonly kind: MugErrorKind;
  /** Of a denial. */
  readonly reason: Reason | undefined;
  /** Of a refusal: the server's code, such as `unauthenticated`. */
  readonly code: string | undefined;

  constructor(
    kind: MugErrorKind,
    message: string,
    details: { reason?: Reason | undefined; code?: string | undefined; cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.kind = kind;
    this.reason = details.reason;
    this.code = details.code;
  }
}
