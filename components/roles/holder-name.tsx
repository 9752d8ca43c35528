import { Network, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { withQuery } from "@/components/api/request";
import { Badge } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import type { Named } from "@/lib/console/name-order";

interface HolderNameProps {
  kind: "user" | "group";
  holder: Named;
  detail: string;
  disabled: boolean;
}

export function HolderName({ kind, holder: { key, name }, detail, disabled }: HolderNameProps): ReactNode {
  const Icon = kind === "user" ? UserRound : Network;
  return (
    <div className="flex items-center gap-2.5">
      <Icon role="img" aria-label={kind} className="text-muted" />
      <div className="min-w-0">
        <Link
          href={withQuery(kind === "user" ? "/admin/users/view" : "/admin/groups", { [kind]: key })}
          className="font-medium hover:underline"
        >
          <bdi>{name}</bdi>
        </Link>{" "}
        {disabled && <Badge>Disabled</Badge>}
        {detail !== name && <p className="text-muted text-xs">{detail}</p>}
      </div>
    </div>
  );
}
