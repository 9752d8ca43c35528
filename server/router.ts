import type { Endpoint } from "@/lib/http/endpoint";

export interface Routed {
  /** By method. */
  readonly endpoints: ReadonlyMap<string, Endpoint>;
  readonly params: Readonly<Record<string, string>>;
}

function paramsOf(pattern: readonly string[], segments: readonly string[]): Record<string, string> | undefined {
  if (pattern.length !== segments.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, part] of pattern.entries()) {
    const segment = segments[index] as string;
    if (part.startsWith(":")) params[part.slice(1)] = segment;
    else if (part !== segment) return undefined;
  }
  return params;
}

/** Finds the endpoints at a path. One without parameters wins. */
export class Router {
  private readonly fixed = new Map<string, Routed>();
  private readonly patterns: { pattern: string[]; endpoints: Routed["endpoints"] }[] = [];

  constructor(all: readonly Endpoint[]) {
    const byPath = new Map<string, Map<string, Endpoint>>();
    for (const endpoint of all) {
      const { method, path } = endpoint;
      const endpoints = byPath.get(path) ?? new Map<string, Endpoint>();
      if (endpoints.has(method)) throw new Error(`Two endpoints answer ${method} ${path}.`);
      byPath.set(path, endpoints.set(method, endpoint));
      if (method === "GET") endpoints.set("HEAD", endpoint);
    }
    for (const [path, endpoints] of byPath) {
      if (path.includes("/:")) this.patterns.push({ pattern: path.split("/").slice(1), endpoints });
      else this.fixed.set(path, { endpoints, params: Object.freeze({}) });
    }
  }

  /** For a path that is spelled just as its endpoint spells it, which needs no parsing. */
  exactly(path: string): Routed | undefined {
    return this.fixed.get(path);
  }

  find(segments: readonly string[]): Routed | undefined {
    const fixed = this.fixed.get(`/${segments.join("/")}`);
    if (fixed) return fixed;
    for (const { pattern, endpoints } of this.patterns) {
      const params = paramsOf(pattern, segments);
      if (params) return { endpoints, params };
    }
    return undefined;
  }
}
