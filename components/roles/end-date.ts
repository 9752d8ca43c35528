/** The instant at which a day (`2031-01-31`) ends in the reader's zone, so the role is held through that day. */
export function endOfDay(day: string): string {
  const midnight = new Date(`${day}T00:00:00`);
  midnight.setDate(midnight.getDate() + 1);
  return midnight.toISOString().replace(".000Z", "Z");
}

/** The day, in the reader's zone, of the last moment before `until`. */
export function lastDayBefore(until: string | number): string {
  const last = new Date(new Date(until).getTime() - 1);
  const padded = (part: number, digits: number): string => String(part).padStart(digits, "0");
  return `${padded(last.getFullYear(), 4)}-${padded(last.getMonth() + 1, 2)}-${padded(last.getDate(), 2)}`;
}
