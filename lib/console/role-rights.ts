// Why a control is greyed. These only foresee a refusal: the engine judges every change itself.
import type { Access } from "@/lib/engine/access";
import { NONE } from "@/lib/engine/builtin";

export function mayEscalate(access: Access): boolean {
  return access.can("mug.policy", "escalate", NONE);
}

export function reasonNotToAssign(access: Access, role: string): string | undefined {
  if (!access.can("mug.roles", "assign")) return "You may not assign roles (mug.roles:assign).";
  if (mayEscalate(access) || access.heldRoles.includes(role) || access.assignableRoles.includes(role)) return undefined;
  return "You neither hold this role nor may assign it.";
}
