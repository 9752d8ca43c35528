import { expect, test } from "vitest";
import { workbook } from "@/test/workbook";
import { detectFormat } from "./detect";

test.each<[string, string | Uint8Array]>([
  ["users", "Staff\n\nUsername;Department\nada;12"],
  ["users", "user\nada\nbo"],
  ["users", "User name,Roles,Permissions\nada,shop:admin,"],
  ["users", "Nr,Kürzel,Abteilung\n1,ada,Physik"],
  ["user-permissions", "  1   7\n  2   7\n"],
  ["user-permissions", "ada,docs:read\nbo,docs:read\nbo,vpn"],
  ["user-permissions", "User;Entitlement\nada;vpn"],
  [
    "user-permissions",
    workbook([
      {
        name: "Pairs",
        rows: [
          ["user", "permission"],
          ["ada", "vpn"],
        ],
      },
    ]),
  ],
  ["casbin", "# rules\np, user, data, read\ng, ada, user"],
  ["keycloak", '\ufeff{ "id": "1", "realm": "sample" }'],
  ["policy", '{ "format": 1, "users": [{ "key": "realm" }] }'],
])("%s is told by its content (%#)", async (format, file) => {
  expect(await detectFormat(Buffer.from(file), {})).toBe(format);
});
