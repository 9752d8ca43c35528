import type { Access } from "@/lib/engine/access";
import { decideOwnRoute, type Judged, ownRule } from "@/lib/filter/own-paths";
import type { RouteQuestion } from "./explanation-schema";

/** Whether the fixed table of this application's own pages decides, and not the policy's routes. */
export function isOwnUrl({ method, path, subsystem }: RouteQuestion): boolean {
  return subsystem === undefined && ownRule(method, path) !== undefined;
}

/** What the filter would say to this request. */
export function decideUrl(access: Access, question: RouteQuestion): Judged & { readonly route?: string | undefined } {
  const { method, path, subsystem } = question;
  return isOwnUrl(question) ? decideOwnRoute(access, method, path) : access.decideRoute(method, path, subsystem);
}
