import { Refusal } from "@/lib/engine/refusal";
import type { Connection } from "./connection";

/** Before the generated secrets are replaced: a running server would go on using those that it has read. */
export async function refuseRunningServers(store: Pick<Connection, "isShared">): Promise<void> {
  if (await store.isShared())
    throw new Refusal("conflict", "A mug-rbac server is using this database. Stop every server first.");
}
