// What a report prints between and below its rows.

const SUM = /^((grand |sub-? ?)?totals?|sum|count|合计|总计|小计|汇总|总人数|共计?)(\s*[:：]|(?<![a-z])\d|\s+\d|\s*$)/i;
const LABEL = /^\p{L}[\p{L} ]*(: |：|:$)/u;

/** Such as "Total" or "合计：12". */
export function isSumText(text: string): boolean {
  return SUM.test(text);
}

/** Such as "Department: Physics" or "制表人：王五". A bare colon is common in keys. */
export function isLabelText(text: string): boolean {
  return LABEL.test(text);
}
