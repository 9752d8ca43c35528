import { z } from "zod";
import { type Findings, refuseFile } from "./findings";
import { readPart } from "./json";

// Only these fields are taken from the export: secrets, credentials and keys go no further than its parsing.

const names = z.array(z.string()).nullish();
/** By client. Not `z.record`, which would drop a client named `__proto__`. */
const byClient = <Item>(item: z.ZodType<Item>): z.ZodType<Map<string, Item[]> | null | undefined> =>
  z
    .preprocess(
      (value) => (value && typeof value === "object" && !Array.isArray(value) ? new Map(Object.entries(value)) : value),
      z.map(z.string(), z.array(item), "Expected an object with a list for each client"),
    )
    .nullish();

const roleSchema = z.object({
  name: z.string(),
  description: z.string().nullish(),
  composites: z.object({ realm: names, client: byClient(z.string()) }).nullish(),
});

const roleMappings = { realmRoles: names, clientRoles: byClient(z.string()) };

export const groupSchema = z.object({
  name: z.string(),
  path: z.string().nullish(),
  description: z.string().nullish(),
  subGroups: z.array(z.unknown()).nullish(),
  ...roleMappings,
});

export const userSchema = z.object({
  username: z.string(),
  enabled: z.boolean().nullish(),
  firstName: z.string().nullish(),
  lastName: z.string().nullish(),
  email: z.string().nullish(),
  serviceAccountClientId: z.string().nullish(),
  groups: names,
  ...roleMappings,
});

const clientSchema = z.object({
  clientId: z.string().nullish(),
  enabled: z.boolean().nullish(),
  authorizationServicesEnabled: z.boolean().nullish(),
  authorizationSettings: z.object({}).nullish(),
});

const realmSchema = z.object({
  realm: z.string().nullish(),
  enabled: z.boolean().nullish(),
  roles: z.object({ realm: z.array(roleSchema).nullish(), client: byClient(roleSchema) }).nullish(),
  groups: z.array(z.unknown()).nullish(),
  users: z.array(z.unknown()).nullish(),
  clients: z.array(clientSchema).nullish(),
  defaultRole: z.object({ name: z.string().nullish() }).nullish(),
  defaultRoles: names,
  defaultGroups: names,
  federatedUsers: z.array(z.object({})).nullish(),
  organizations: z.array(z.object({})).nullish(),
});

export type Realm = z.infer<typeof realmSchema>;
export type RealmRole = z.infer<typeof roleSchema>;
export type RealmUser = z.infer<typeof userSchema>;
export type RoleMappings = Pick<RealmUser, "realmRoles" | "clientRoles">;

export function readRealm(json: unknown, findings: Findings): Realm {
  if (Array.isArray(json) && json.length > 1) {
    refuseFile(`The file is a list of ${json.length} entries. Export one realm at a time, with --realm.`);
  }
  const value: unknown = Array.isArray(json) ? json[0] : json;
  const has = (field: string): boolean => typeof value === "object" && value !== null && field in value;
  if (!has("realm") && (has("format") || !["roles", "groups", "users"].some(has))) {
    refuseFile("This is not a Keycloak realm export, which is a JSON object with realm, roles, groups and users.");
  }
  const realm = readPart(realmSchema, value, "", findings);
  findings.refuseIfFaulty();
  return realm as Realm;
}
