import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page-header";
import { Sentence } from "@/components/ui/sentence";
import { EmptyState } from "@/components/ui/states";
import { DocumentTable } from "@/components/workspace/document-table";
import type { SearchParameters } from "@/lib/console/listing";
import { mayOpen } from "@/lib/filter/own-paths";
import { asking } from "@/lib/filter/page";
import { listDocuments } from "@/lib/workspace/document-views";
import { DOCUMENTS } from "@/lib/workspace/modules";
import { rangeSummary } from "@/lib/workspace/range-summary";

export const metadata = { title: "Archive" };

export default async function ArchivePage(props: { searchParams: Promise<SearchParameters> }): Promise<ReactNode> {
  const ask = await asking();
  return (
    <>
      <PageHeader
        back={mayOpen(ask.caller.access, "/documents") ? { href: "/documents", label: "Documents" } : undefined}
        title="Archive"
        description={<Sentence words={rangeSummary(ask, DOCUMENTS, "archive", "archived documents")} />}
      />
      <DocumentTable
        page={await listDocuments(ask, await props.searchParams, true)}
        empty={<EmptyState title="The archive is empty">Move a document here from its menu in Documents.</EmptyState>}
      />
    </>
  );
}
