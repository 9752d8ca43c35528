export const BOOTSTRAP_TOKEN = "bootstrap-token-for-the-tests-0123456789";

export interface RequestOptions {
  /** Text and bytes are sent as they are, anything else as JSON. */
  body?: unknown;
  /** The bootstrap token unless given; `null` sends none. */
  token?: string | null;
  headers?: Record<string, string>;
}

export interface Answer {
  status: number;
  headers: Headers;
  /** Parsed when it is JSON, and otherwise the text. */
  // biome-ignore lint/suspicious/noExplicitAny: a test asserts the shape
  body: any;
  bytes: Buffer;
}

export interface ApiClient {
  url: string;
  /** The bootstrap token. */
  token: string;
  /** Follows no redirect. */
  request(method: string, path: string, options?: RequestOptions): Promise<Answer>;
  /** Posts a change as the bootstrap token, throws unless it is accepted, and gives the revision. */
  change(change: unknown): Promise<number>;
  tokenFor(user: string): Promise<string>;
}

export function succeeded(answer: Answer): Answer {
  if (answer.status >= 300) throw new Error(`Refused with ${answer.status}: ${answer.bytes}`);
  return answer;
}

export function apiClient(url: string): ApiClient {
  async function request(method: string, path: string, options: RequestOptions = {}): Promise<Answer> {
    const { body, token = BOOTSTRAP_TOKEN } = options;
    const isJson = body !== undefined && typeof body !== "string" && !(body instanceof Uint8Array);
    const headers = new Headers(options.headers);
    if (token !== null && !headers.has("authorization")) headers.set("authorization", `Bearer ${token}`);
    if (isJson && !headers.has("content-type")) headers.set("content-type", "application/json");
    const sent = isJson ? JSON.stringify(body) : (body as BodyInit);
    const response = await fetch(url + path, { method, headers, body: sent, redirect: "manual" });
    const bytes = Buffer.from(await response.arrayBuffer());
    const parse = bytes.length > 0 && /[/+]json/.test(response.headers.get("content-type") ?? "");
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      body: parse ? JSON.parse(`${bytes}`) : `${bytes}`,
    };
  }

  return {
    url,
    token: BOOTSTRAP_TOKEN,
    request,
    change: async (change) => succeeded(await request("POST", "/api/v1/changes", { body: change })).body.revision,
    tokenFor: async (user) =>
      succeeded(await request("POST", "/api/v1/tokens", { body: { user, name: "test" } })).body.token,
  };
}
