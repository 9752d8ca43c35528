import type { IncomingMessage, ServerResponse } from "node:http";
import type { Core } from "@/lib/core/core";

/** One request and its answer, as the front server sees them. */
export interface Exchange {
  readonly core: Core;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly method: string;
  /** Not decoded, and without the query. */
  readonly path: string;
  /** Empty, or with its `?`. */
  readonly search: string;
  readonly address: string;
}

/** A plain Node.js handler, such as that of Next.js. */
export type NodeHandler = (request: IncomingMessage, response: ServerResponse) => unknown;
