import { z } from "zod";
import { OPTION_KINDS } from "@/lib/console/option";
import { lookUpOptions, searchOptions } from "@/lib/console/options";
import { type Endpoint, endpoint } from "@/lib/http/endpoint";

const kind = z.enum(OPTION_KINDS);

export const optionEndpoints: Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/console/options",
    summary: "Search the users, groups, roles or operations that the caller may read",
    internal: true,
    guard: "signed-in",
    query: z.object({
      kind,
      q: z.string().max(200).default(""),
      outside: z.string().optional(),
      toAssign: z.stringbool().optional(),
    }),
    handle: (call) => ({ json: searchOptions(call, call.query) }),
  }),
  endpoint({
    method: "POST",
    path: "/api/v1/console/options",
    summary: "Name the keys that a picker was given",
    internal: true,
    guard: "signed-in",
    body: z.strictObject({ kind, keys: z.array(z.string()).max(10_000) }),
    handle: (call) => ({ json: lookUpOptions(call, call.body.kind, call.body.keys) }),
  }),
];
