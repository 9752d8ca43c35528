// Of an error thrown in a page, Next.js hands only its `digest` to the browser. One that starts as below
// counts as "forbidden" or "not found", and not as a crash. The rest of it says what was missing.

const FORBIDDEN = "NEXT_HTTP_ERROR_FALLBACK;403;";

/** What the 403 page shows. */
export interface Missing {
  readonly reason: string;
  readonly message: string;
  readonly operations: readonly {
    readonly module: string;
    readonly operation: string;
    readonly moduleName: string;
    readonly operationName: string;
  }[];
}

export function digestOf(missing: Missing): string {
  return FORBIDDEN + encodeURIComponent(JSON.stringify(missing));
}

export function missingIn(error: unknown): Missing | undefined {
  const digest = (error as { digest?: unknown } | null)?.digest;
  if (typeof digest !== "string" || !digest.startsWith(FORBIDDEN)) return undefined;
  return JSON.parse(decodeURIComponent(digest.slice(FORBIDDEN.length)));
}
