import { COLLECTIONS, type Edit } from "@/lib/engine/document";
import { parameter, type SearchParameters } from "./listing";

const HOUR = 3_600_000;

export const PERIODS = [
  { value: "hour", label: "Last hour", length: HOUR },
  { value: "day", label: "Last 24 hours", length: 24 * HOUR },
  { value: "week", label: "Last 7 days", length: 7 * 24 * HOUR },
  { value: "month", label: "Last 30 days", length: 30 * 24 * HOUR },
];

export const EDIT_KINDS: readonly Edit["collection"][] = [...COLLECTIONS, "settings"];

export interface LogParameters {
  readonly search: string | undefined;
  readonly user: string | undefined;
  readonly since: Date | undefined;
  readonly collection: Edit["collection"] | undefined;
  readonly reason: string | undefined;
}

/** The filters in the URL of a log. */
export function logParameters(parameters: SearchParameters): LogParameters {
  const period = PERIODS.find(({ value }) => value === parameter(parameters, "period"));
  return {
    search: parameter(parameters, "q")?.trim().slice(0, 200),
    user: parameter(parameters, "user"),
    since: period && new Date(Date.now() - period.length),
    collection: EDIT_KINDS.find((name) => name === parameter(parameters, "about")),
    reason: parameter(parameters, "reason"),
  };
}

/** A revision or a position. Anything else counts as left out. */
export function numberParameter(parameters: SearchParameters, name: string): number | undefined {
  const digits = parameter(parameters, name) ?? "";
  return /^\d{1,9}$/.test(digits) ? Number(digits) : undefined;
}
