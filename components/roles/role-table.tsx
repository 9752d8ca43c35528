"use client";

import { Grid3x3, Pencil, Plus, Trash2, Users } from "lucide-react";
import { type ReactNode, useState } from "react";
import { holdersHref, matrixHref } from "@/components/access/hrefs";
import { type Column, DataTable } from "@/components/table/data-table";
import { FilterSelect } from "@/components/table/filters";
import { useUrlState } from "@/components/table/use-url-state";
import { Button } from "@/components/ui/button";
import { Link } from "@/components/ui/link";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { counted, formatCount, listed } from "@/components/ui/wording";
import type { Page } from "@/lib/console/listing";
import type { RoleRow } from "@/lib/console/role-list";
import { DeleteRoleDialog } from "./delete-role-dialog";
import { RoleDialog } from "./role-dialog";

interface RoleTableProps {
  page: Page<RoleRow>;
  types: readonly string[];
  revision: number;
  reasonNotToAdd: string | undefined;
  /** Otherwise a count of 0 would read as if nobody held the role. */
  countsEveryone: boolean;
}

const COLUMNS: Column<RoleRow>[] = [
  {
    id: "name",
    header: "Name",
    sortable: true,
    cell: ({ key, name }) => (
      <Link href={holdersHref(key)} className="font-medium hover:underline">
        <bdi>{name}</bdi>
      </Link>
    ),
  },
  {
    id: "type",
    header: "Type",
    sortable: true,
    hideBelow: "sm",
    className: "text-[13px] text-muted",
    cell: ({ type }) => type,
  },
  {
    id: "description",
    header: "Description",
    hideBelow: "md",
    cell: ({ description, containsNames }) => (
      <>
        <p className="line-clamp-2 text-[13px]">{description}</p>
        {containsNames.length > 0 && <p className="text-muted text-xs">Contains {listed(containsNames, 3)}</p>}
      </>
    ),
  },
  {
    id: "grants",
    header: "Permissions",
    align: "end",
    hideBelow: "sm",
    cell: ({ key, name, grants }) =>
      grants !== undefined && (
        <Link
          href={matrixHref({ kind: "role", key })}
          aria-label={`${counted(grants, "permission")} of ${name}`}
          className="link p-1"
        >
          {formatCount(grants)}
        </Link>
      ),
  },
  {
    id: "holders",
    header: "Holders",
    align: "end",
    cell: ({ key, name, holders }) => (
      <Link
        href={holdersHref(key, holders ? "users" : undefined)}
        aria-label={`${counted(holders, "holder")} of ${name}`}
        className="link p-1"
      >
        {formatCount(holders)}
      </Link>
    ),
  },
];

export function RoleTable({ page, types, revision, reasonNotToAdd, countsEveryone }: RoleTableProps): ReactNode {
  const url = useUrlState();
  const [open, setOpen] = useState<{ dialog: "add" | "edit" | "delete"; key?: string }>();
  const role = page.rows.find(({ key }) => key === open?.key);
  const close = (): void => setOpen(undefined);

  const actions: Column<RoleRow> = {
    id: "actions",
    header: "Actions",
    hideHeader: true,
    align: "end",
    className: "w-12",
    cell: ({ key, name, grants, reasonNotToEdit, reasonNotToDelete }) => (
      <Menu label={`Actions for ${name}`}>
        <MenuItem icon={<Users />} href={holdersHref(key)}>
          Role-User Management
        </MenuItem>
        {grants !== undefined && (
          <MenuItem icon={<Grid3x3 />} href={matrixHref({ kind: "role", key })}>
            Permissions
          </MenuItem>
        )}
        <MenuSeparator />
        <MenuItem icon={<Pencil />} disabledReason={reasonNotToEdit} onSelect={() => setOpen({ dialog: "edit", key })}>
          Edit
        </MenuItem>
        <MenuItem
          icon={<Trash2 />}
          danger
          disabledReason={reasonNotToDelete}
          onSelect={() => setOpen({ dialog: "delete", key })}
        >
          Delete
        </MenuItem>
      </Menu>
    ),
  };

  const add = (
    <Button
      variant="primary"
      icon={<Plus />}
      disabledReason={reasonNotToAdd}
      onClick={() => setOpen({ dialog: "add" })}
    >
      Add role
    </Button>
  );

  /** On a long list, the new role would land on some other page. */
  function reveal(name: string): void {
    if (page.total >= page.pageSize || url.get("q") || url.get("type")) url.set({ q: name, type: undefined });
  }

  return (
    <>
      <PageHeader
        title="Role-User"
        description={`The roles, and who ${countsEveryone ? "" : "within your range "}holds them. Open a role to give it to users and groups.`}
        actions={add}
      />
      <DataTable
        label="Roles"
        page={page}
        columns={[...COLUMNS, actions]}
        rowId={({ key }) => key}
        search="Search roles"
        filters={
          types.length > 1 && (
            <FilterSelect name="type" label="Type" options={types.map((type) => ({ value: type, label: type }))} />
          )
        }
        filterNames={["type"]}
        empty={<EmptyState title="No roles yet" action={add} />}
      />
      {(open?.dialog === "add" || (open?.dialog === "edit" && role)) && (
        <RoleDialog {...{ role, types, revision }} onAdded={reveal} onClose={close} />
      )}
      {open?.dialog === "delete" && role && <DeleteRoleDialog role={role} revision={revision} onClose={close} />}
    </>
  );
}
