"use client";

import { UsersRound } from "lucide-react";
import type { ReactNode } from "react";
import { withQuery } from "@/components/api/request";
import { DataTable } from "@/components/table/data-table";
import { Link } from "@/components/ui/link";
import { EmptyState } from "@/components/ui/states";
import { type CheckForm, checkQuery } from "@/lib/console/check-form";
import type { Page } from "@/lib/console/listing";
import type { Named } from "@/lib/console/name-order";

export function AllowedUsers({ page, asked }: { page: Page<Named>; asked: CheckForm }): ReactNode {
  const why = ({ key, name }: Named): ReactNode => (
    <Link
      href={withQuery("/admin/check", checkQuery({ ...asked, ask: "can", user: key }))}
      aria-label={`Why ${name} can`}
      className="link"
    >
      Why
    </Link>
  );
  return (
    <DataTable
      label="Users who can"
      search="Search these users"
      page={page}
      rowId={({ key }) => key}
      columns={[
        { id: "name", header: "Name", className: "font-medium", cell: ({ name }) => <bdi>{name}</bdi> },
        {
          id: "key",
          header: "User name",
          className: "text-muted",
          hideBelow: "sm",
          cell: ({ key }) => <bdi>{key}</bdi>,
        },
        { id: "why", header: "Explanation", hideHeader: true, align: "end", cell: why },
      ]}
      empty={
        <EmptyState icon={<UsersRound />} title="Nobody">
          Check one user to see which roles would allow it.
        </EmptyState>
      }
    />
  );
}
