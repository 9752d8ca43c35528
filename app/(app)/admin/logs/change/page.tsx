import type { ReactNode } from "react";
import { ChangeEdits } from "@/components/logs/change-edits";
import { UndoButton } from "@/components/logs/undo-button";
import { Badge } from "@/components/ui/badge";
import { LocalTime } from "@/components/ui/local-time";
import { PageHeader } from "@/components/ui/page-header";
import { counted } from "@/components/ui/wording";
import { changeEntry } from "@/lib/console/change-entries";
import type { SearchParameters } from "@/lib/console/listing";
import { asking, demand, orRefusalPage } from "@/lib/filter/page";

export const metadata = { title: "Change" };

export default async function ChangePage(props: { searchParams: Promise<SearchParameters> }): Promise<ReactNode> {
  const [ask, parameters] = await Promise.all([asking(), props.searchParams]);
  demand(ask, "mug.audit", "read");
  const change = await orRefusalPage(() => changeEntry(ask, parameters));
  const { revision, actor, source, address, at, editCount } = change;
  return (
    <>
      <PageHeader
        back={{ href: "/admin/logs", label: "Logs" }}
        title={`Change ${revision}`}
        badges={editCount && <Badge>{counted(editCount, "edit")}</Badge>}
        description={
          <>
            <bdi className="font-medium text-ink">{actor.name}</bdi>
            {source && ` ${source}`}
            {address && `, from ${address}`}, <LocalTime value={at} precision="second" />
          </>
        }
        actions={<UndoButton change={change} />}
      />
      <ChangeEdits change={change} />
    </>
  );
}
