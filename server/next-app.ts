import { createServer, type Server } from "node:http";
import type { Settings } from "@/lib/core/settings";
import type { Pages } from "./next-door";

export interface NextApp extends Pages {
  close(): Promise<void>;
}

/** `root` is the folder of the package, which holds the build. */
export async function startNext(
  root: string,
  settings: Settings,
  server: Server,
  development: boolean,
): Promise<NextApp> {
  Object.assign(process.env, {
    NODE_ENV: development ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    NEXTAUTH_URL: settings.url,
  });
  const { default: next } = await import("next");
  const app = next({
    dir: root,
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
