import type { Module } from "@/lib/engine/document";
import { fold, isBuiltinKey } from "@/lib/engine/keys";
import { mayOpen } from "@/lib/filter/own-paths";
import type { Asking } from "@/lib/http/endpoint";
import { MODULE_PAGES } from "@/lib/workspace/modules";
import { byName } from "./name-order";

/** A subsystem or a module of this application in which something is open to the user. */
export interface Place {
  readonly id: string;
  readonly name: string;
  readonly section: string;
  /** Absent where the policy knows of no page to go to. */
  readonly href: string | undefined;
  readonly isSubsystem: boolean;
  /** The names of the open operations, or of a large subsystem's open modules. */
  readonly open: readonly string[];
}

export function placesOf({ policy, caller: { access } }: Asking): Place[] {
  const openByModule = (subsystem?: string): [Module, string[]][] => {
    const modules = new Map<Module, string[]>();
    for (const { module, operation } of access.openOperations(subsystem))
      if (!isBuiltinKey(module.key)) modules.get(module)?.push(operation.name) ?? modules.set(module, [operation.name]);
    return [...modules];
  };

  const modules = openByModule().map(([{ key, name, section }, open]) => ({
    id: `module:${key}`,
    name,
    section: section.join(" › "),
    href: MODULE_PAGES.get(fold(key))?.find((page) => mayOpen(access, page)),
    isSubsystem: false,
    open,
  }));
  const subsystems = [...policy.data.subsystems.values()].sort(byName).flatMap(({ key, name, origins: [href] }) => {
    const within = openByModule(key);
    const open = within.length === 1 ? within.flatMap(([, names]) => names) : within.map(([module]) => module.name);
    const section = href ? new URL(href).host : "Subsystem";
    return open.length ? [{ id: `subsystem:${key}`, name, section, href, isSubsystem: true, open }] : [];
  });
  return [...modules, ...subsystems];
}
