import type { Visibility } from "@/lib/console/visibility";
import type { PolicyData } from "@/lib/engine/data";
import { compareText } from "@/lib/engine/keys";
import { EndDates } from "@/lib/formats/staff/end-date";
import { GroupFinder } from "@/lib/formats/staff/group-finder";
import { quoteIfNeeded } from "@/lib/formats/staff/list-cell";
import { RoleFinder } from "@/lib/formats/staff/role-finder";
import { cleanText } from "@/lib/formats/table/row";
import type { Sheet } from "./sheet";

const COLUMNS = [
  { heading: "user", width: 18 },
  { heading: "name", width: 26 },
  { heading: "email", width: 30 },
  { heading: "groups", width: 34 },
  { heading: "roles", width: 44 },
  { heading: "disabled", width: 10 },
];

/** A cell of a spreadsheet holds 32,767 characters. */
const LONGEST_LIST = 30_000;

/** The items as one cell, or as several when they are too many for one. */
function listCells(items: readonly string[]): string[] {
  const cells = [""];
  for (const item of items.toSorted(compareText)) {
    const cell = cells.pop() as string;
    if (cell.length + item.length > LONGEST_LIST) cells.push(cell, item);
    else cells.push(cell ? `${cell}; ${item}` : item);
  }
  return cells;
}

function* staffRows(data: PolicyData, visible: Visibility): Generator<string[]> {
  const roleFinder = new RoleFinder(data, visible, new GroupFinder(data, visible), new EndDates());
  for (const { key, name, email = "", disabled } of visible.users()) {
    const holder = { kind: "user", key } as const;
    const assignments = (visible.readsAccessOf(holder) ? [...data.assignmentsTo(holder)] : []).filter(
      ({ role, at }) => visible.readsRole(role) && (at === undefined || visible.readsGroup(at)),
    );
    const groups = listCells(visible.groupsOf(key).map((group) => quoteIfNeeded(group.key)));
    const roles = listCells(assignments.map((assignment) => roleFinder.write(assignment)));
    for (let line = 0; line < Math.max(groups.length, roles.length); line++) {
      yield [key, cleanText(name), email, groups[line] ?? "", roles[line] ?? "", disabled ? "yes" : "no"];
    }
  }
}

/** Groups and roles go by key, which no renaming or namesake can make ambiguous. */
export function staffList(data: PolicyData, visible: Visibility): Sheet {
  return { name: "Users", columns: COLUMNS, rows: staffRows(data, visible) };
}

export function staffTemplate(): Sheet {
  const sample = ["sample.user", "Sample User", "sample.user@example.org", "Sample organisation/Sample team", "", "no"];
  return { name: "Users", columns: COLUMNS, rows: [sample] };
}
