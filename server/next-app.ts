import { createServer, type Server } from "node:http";
import { fileURLToPath } from "node:url";
import type { Settings } from "@/lib/core/settings";
import type { Pages } from "./next-door";

export interface NextApp extends Pages {
  close(): Promise<void>;
}

export async function startNext(settings: Settings, server: Server, development: boolean): Promise<NextApp> {
  Object.assign(process.env, {
    NODE_ENV: development ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    NEXTAUTH_URL: settings.url,
  });
  const { default: next } = await import("next");
  const app = next({
    // This file lies one level below the package, and so does its bundle.
    dir: fileURLToPath(new URL("..", import.meta.url)),
    dev: development,
    // Under any other name Next.js takes the middleware's rewrite for one to another host, and proxies it.
    hostname: "localhost",
    port: settings.port,
    // Next.js answers this server's WebSocket upgrades past the filter. Only reloading in development needs them.
    httpServer: development ? server : createServer(),
  });
  await app.prepare();
  return { handle: app.getRequestHandler(), development, close: () => app.close() };
}
