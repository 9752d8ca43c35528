import { getHeapStatistics } from "node:v8";
import { Refusal } from "@/lib/engine/refusal";

const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** What each costs until the import is saved, with room to spare. */
const BYTES = { rows: 500, entries: 1600 };

/** A file within the size limit can still hold millions of tiny rows, and running out of memory would end the server. */
export function refuseIfNoRoom(count: number, what: keyof typeof BYTES): void {
  const most = Math.floor(HEAP_BYTES / BYTES[what]);
  if (count <= most) return;
  throw new Refusal(
    "too_large",
    `This server has memory for ${most.toLocaleString("en")} ${what} in one import. Split the file, or raise --max-old-space-size in NODE_OPTIONS.`,
  );
}
