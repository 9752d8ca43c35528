import { withQuery } from "@/components/api/request";

export function holdersHref(role: string, view?: "users"): string {
  return withQuery("/admin/roles/holders", { role, view });
}

export function permissionsHref(role: string): string {
  return withQuery("/admin/authorization", { role });
}
