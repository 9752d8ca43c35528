import type { Module, Operation } from "@/lib/engine/document";
import type { Policy } from "@/lib/engine/policy";
import { RouteTable } from "@/lib/engine/routes";

/** A route that is taken out, and the wider one that would then admit to its URLs. */
export interface Fallback {
  readonly from: string;
  readonly to: string;
  /** Such as “View bookings” in Bookings. */
  readonly operations: readonly string[];
}

const MOST_FALLBACKS = 5;
const METHODS_FOR_ANY = ["GET", "POST", "PUT", "PATCH", "DELETE"];

/**
 * Taking a route out can open its URLs to more people. The impact of a change does not show that,
 * since nobody gains an operation.
 */
export function fallbacksOf(
  { data }: Policy,
  edited: Module,
  isTakenOut: (operation: Operation, route: string) => boolean,
): Fallback[] {
  const remaining = new RouteTable<string>();
  const takenOut = new Set<string>();
  for (const module of data.modules.values()) {
    if (module.subsystem !== edited.subsystem) continue;
    for (const operation of module.operations)
      for (const route of operation.routes)
        if (module === edited && isTakenOut(operation, route)) takenOut.add(route);
        else remaining.add(route, `“${operation.name}” in ${module.name}`);
  }

  return [...takenOut]
    .flatMap((from) => {
      const [method = "", pattern = ""] = from.split(" ");
      // A pattern, read as a path, is one of the URLs that it fits.
      const matches = (method === "ANY" ? METHODS_FOR_ANY : [method]).map((one) => remaining.match(one, pattern));
      const wider = matches.find((match) => match && match.route !== from);
      return wider ? { from, to: wider.route, operations: wider.values } : [];
    })
    .slice(0, MOST_FALLBACKS);
}
