export interface RangeSet {
  readonly all: boolean;
  /** By key and by alias. */
  readonly owners: readonly string[];
  /** With subtrees spelled out. */
  readonly groups: readonly string[];
}

/** A record is in range when `allow` covers it and `deny` does not. */
export interface Ranges {
  readonly allow: RangeSet;
  readonly deny: RangeSet;
}

/** The form in which the server compares keys. */
export function foldKey(key: string): string {
  return key.normalize("NFKC").toLowerCase();
}

function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export function isRanges(value: unknown): value is Ranges {
  const { allow, deny } = (value ?? {}) as Partial<Ranges>;
  return [allow, deny].every(
    (set) => typeof set?.all === "boolean" && isTextList(set.owners) && isTextList(set.groups),
  );
}

/** Both facts are needed: `null` and `[]` say that the record has none. */
export interface WholeRecord {
  readonly owner: string | null;
  readonly groups: readonly string[];
}

function coveredBy(set: RangeSet): (record: WholeRecord) => boolean {
  const owners = new Set(set.owners.map(foldKey));
  const groups = new Set(set.groups.map(foldKey));
  return (record) =>
    set.all ||
    (record.owner !== null && owners.has(foldKey(record.owner))) ||
    record.groups.some((group) => groups.has(foldKey(group)));
}

/** A filter for records that are already in memory. */
export function inRanges({ allow, deny }: Ranges): (record: WholeRecord) => boolean {
  const isAllowed = coveredBy(allow);
  const isDenied = coveredBy(deny);
  return (record) => isAllowed(record) && !isDenied(record);
}
