import { spawnServer } from "@/test/spawn-server";

/** Starts the server that the specs share, with the demo loaded, unless `E2E_URL` names one that is running. */
export default async function startSharedServer(): Promise<(() => Promise<unknown>) | undefined> {
  if (process.env.E2E_URL) return undefined;
  const server = await spawnServer({ demo: true });
  process.env.E2E_URL = server.url;
  return () => server.close();
}
