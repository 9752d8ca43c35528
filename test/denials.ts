import type { Core } from "@/lib/core/core";
import { accessLog } from "@/lib/store/schema/log";

/** Each denial that is logged while `act` runs, once for every time that it happened. */
export async function denialsDuring({ store }: Core, act: () => Promise<unknown>) {
  await store.accessLog.flush();
  await store.db.delete(accessLog);
  await act();
  await store.accessLog.flush();
  const rows = await store.db.select().from(accessLog).orderBy(accessLog.id);
  return rows.filter(({ kind }) => kind === "denial").flatMap((row) => Array.from({ length: row.count }, () => row));
}
