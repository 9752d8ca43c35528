import { once } from "node:events";
import type { Server } from "node:http";
import { shareCore } from "@/lib/core/core";
import { openCore } from "@/lib/core/open";
import { readSettings, type Settings } from "@/lib/core/settings";
import { startHousekeeping } from "@/lib/identity/housekeeping";
import { announceSetup } from "@/lib/identity/setup";
import { drainer } from "./drain";
import { createFrontServer, openDoors } from "./front";
import { startNext } from "./next-app";

export interface Serving {
  readonly development?: boolean | undefined;
  /** Loads the sample institute before the first request. */
  readonly demo?: boolean | undefined;
}

async function listen(server: Server, { host, port }: Settings): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "another program is using it" : message;
    throw new Error(`Cannot listen on ${host}:${port}: ${cause}. Set PORT or HOST to another address.`);
  }
}

function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => resolve());
  });
}

/** Serves until SIGTERM or SIGINT, then lets running requests finish and closes the store. */
export async function serve({ development = false, demo }: Serving): Promise<void> {
  const settings = readSettings(process.env);
  const stopping = stopRequested();
  const core = await openCore(settings);
  try {
    shareCore(core);
    const server = createFrontServer();
    const drain = drainer(server);
    const pages = await startNext(settings, server, development);
    if (demo) await (await import("./sample")).loadSample(core);
    openDoors(server, core, pages);
    await listen(server, settings);
    await announceSetup(core);
    console.log(`mug-rbac is ready at ${settings.url}`);
    startHousekeeping(core);

    await stopping;
    core.log.info("Stopping once the running requests have finished");
    if (!development) await drain();
    await pages.close();
  } finally {
    await core.close();
  }
}
