import { once } from "node:events";
import type { AddressInfo } from "node:net";
import type { Core } from "@/lib/core/core";
import { openCore } from "@/lib/core/open";
import { readSettings } from "@/lib/core/settings";
import type { NodeHandler } from "@/server/exchange";
import { createFrontServer, openDoors } from "@/server/front";
import { type ApiClient, apiClient, succeeded } from "./api-client";
import { environmentFor, type ServerOptions } from "./spawn-server";

export { type SpawnedServer, spawnServer } from "./spawn-server";

export interface Api extends ApiClient {
  core: Core;
  /** Pass it to `startApi` to open the same store again. */
  env: Record<string, string | undefined>;
  close(): Promise<void>;
}

const noPages: NodeHandler = (_request, response) => response.writeHead(501).end("This server runs without Next.js.");

/** The real front server in this process, on a free port, without Next.js. */
export async function startApi(options: ServerOptions = {}): Promise<Api> {
  const env = await environmentFor(options);
  const server = createFrontServer().listen(Number(env.PORT ?? 0), "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  let core: Core;
  try {
    core = await openCore(readSettings({ MUG_LOG_LEVEL: "error", ...env, PORT: String(port) }));
  } catch (error) {
    server.close();
    throw error;
  }
  openDoors(server, core, { handle: noPages, development: false });

  const client = apiClient(`http://127.0.0.1:${port}`);
  if (options.policy) succeeded(await client.request("PUT", "/api/v1/policy", { body: options.policy }));
  return {
    ...client,
    core,
    env,
    async close() {
      server.close().closeAllConnections();
      await core.close();
    },
  };
}
