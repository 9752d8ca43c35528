import { fold } from "@/lib/engine/keys";
import { type Findings, quoted } from "@/lib/formats/findings";
import type { Row } from "@/lib/formats/table/row";
import type { StaffTable } from "./people";

const FIELDS = ["disabled", "enabled", "status"] as const;
const YES = /^(yes|y|true|1|是)$/;
const NO = /^(no|n|false|0|否)$/;
const ENABLED = /^(enabled|active|employed|(full|part)[- ]?time|已?启用|已激活|正常|在职|在岗|正式|试用期?)$/;
const DISABLED =
  /^(disabled|inactive|deactivated|deprovisioned|b?locked|suspended|terminated|resigned|retired|left|已?(禁用|停用|锁定|离职|退休))$/;

/** Whether the row disables its user, if it says. */
export function readDisabled(table: StaffTable, row: Row, findings: Findings): boolean | undefined {
  // Under a heading in unknown words, leavers would come in as enabled.
  if (!FIELDS.some((field) => table.has(field))) {
    table.refuseLeftOut(row, DISABLED, "may say that the user is disabled. Head the column “status”");
  }
  let disabled: boolean | undefined;
  for (const field of FIELDS) {
    const text = table.text(row, field);
    if (!text) continue;
    const word = fold(text);
    // Whether a status of 1 means enabled differs from product to product.
    const isAnswer = field !== "status" && (YES.test(word) || NO.test(word));
    const says = isAnswer ? YES.test(word) === (field === "disabled") : DISABLED.test(word);
    if (!isAnswer && !says && !ENABLED.test(word)) {
      const expected = field === "status" ? "active or disabled" : "yes or no";
      findings.fault(table.place(row, field), `${quoted(text)} is not understood. Write ${expected}.`);
    } else if (disabled === !says) {
      findings.fault(table.place(row, field), `${quoted(text)} contradicts another column of this row.`);
    } else disabled = says;
  }
  return disabled;
}
