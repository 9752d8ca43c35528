import { isRefusal, type Problem, Refusal, type RefusalCode } from "@/lib/engine/refusal";

export type QueryValues = Readonly<Record<string, string | number | boolean | readonly string[] | null | undefined>>;

export interface RequestOptions {
  readonly query?: QueryValues;
  /** Sent as JSON, unless it is a file. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly signal?: AbortSignal;
}

/** A path with its query. Empty values are left out, and a list repeats its name. */
export function withQuery(path: string, query: QueryValues = {}): string {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(query))
    for (const item of [value].flat())
      if (item !== undefined && item !== null && item !== "") parameters.append(name, String(item));
  const text = parameters.toString();
  return text ? `${path}?${text}` : path;
}

/** Calls this server from the browser. Whatever goes wrong is thrown as a `Refusal`. */
export async function request<Answer>(method: string, path: string, options: RequestOptions = {}): Promise<Answer> {
  const { query, body, headers, signal } = options;
  const isJson = body !== undefined && !(body instanceof Blob);
  try {
    const response = await fetch(withQuery(path, query), {
      method,
      signal,
      headers: { ...headers, ...(isJson && { "content-type": "application/json" }) },
      body: isJson ? JSON.stringify(body) : (body as Blob | undefined),
    });
    if (!response.ok) throw await refusalOf(response);
    const text = await response.text();
    return (text ? JSON.parse(text) : undefined) as Answer;
  } catch (error) {
    throw asRefusal(error);
  }
}

export function asRefusal(error: unknown): Refusal {
  if (isRefusal(error)) return error;
  return new Refusal("unavailable", "The server did not answer. Check your connection and try again.");
}

export async function refusalOf(response: Response): Promise<Refusal> {
  const problem: { code?: RefusalCode; detail?: string; title?: string; problems?: Problem[] } = await response
    .json()
    .catch(() => ({}));
  const message = problem.detail ?? problem.title ?? `The server answered with status ${response.status}.`;
  return new Refusal(problem.code ?? "unavailable", message, problem.problems);
}
