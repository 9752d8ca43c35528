import { classesOf } from "./affected.ts";
import type { Catalogue, NumberedOperation } from "./catalogue.ts";
import type { Compiled } from "./compiled.ts";
import type { Grant } from "./document.ts";
import { compareText } from "./keys.ts";
import type { Profile } from "./profile.ts";
import { Reach } from "./reach.ts";
import type { Standing } from "./standing.ts";
import type { Transition } from "./transition.ts";
import type { Work } from "./work.ts";

export interface ImpactRow {
  readonly module: string;
  readonly operation: string;
  readonly count: number;
  /** At most 100 of them, and only those whom the actor may read. */
  readonly users: string[];
}

/** Who gains and who loses some of each operation. */
export interface Impact {
  readonly gained: ImpactRow[];
  readonly lost: ImpactRow[];
  /** Whether a side had more than 1,000 rows. Those that reach the most users are kept. */
  readonly truncated: boolean;
}

const MOST_ROWS = 1000;
const MOST_USERS = 100;
/** Each is asked about for every class of users, so many are left to the comparison of layers. */
const FEW_GRANTS = 16;

class Tally {
  private readonly counts: Uint32Array;
  private readonly users: (string[] | undefined)[];
  private readonly catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue;
    this.counts = new Uint32Array(catalogue.size);
    this.users = new Array(catalogue.size);
  }

  /** Whether the users may be named is asked only while the row has room for them. */
  add(operation: number, users: readonly string[], mayBeNamed: () => boolean): void {
    this.counts[operation] = (this.counts[operation] as number) + users.length;
    this.users[operation] ??= [];
    const listed = this.users[operation];
    if (listed.length < MOST_USERS && mayBeNamed()) listed.push(...users.slice(0, MOST_USERS - listed.length));
  }

  rows(): ImpactRow[] {
    const rows = this.users.flatMap((users = [], id): ImpactRow[] => {
      const { key } = this.catalogue.operation(id) as NumberedOperation;
      return [{ ...key, count: this.counts[id] as number, users: users.sort() }];
    });
    return rows.sort((a, b) => b.count - a.count || byOperation(a, b));
  }
}

function byOperation(a: ImpactRow, b: ImpactRow): number {
  return compareText(a.module, b.module) || compareText(a.operation, b.operation);
}

/** A change of grants alone, as the matrix saves, can alter no other operations than theirs. */
function operationsOfFewGrants({ edits, after }: Transition): number[] | undefined {
  if (edits.length > FEW_GRANTS || edits.some(({ collection }) => collection !== "grants")) return undefined;
  return [...new Set(edits.flatMap((edit) => after.catalogue.idsOf((edit.after ?? edit.before) as Grant)))];
}

export function* impactOf(transition: Transition, actor: string | undefined): Work<Impact> {
  const { before, after, now, discretion } = transition;
  const reach = new Reach(transition);
  const { users } = yield* reach.affected(({ collection }) => collection !== "settings" && collection !== "exclusions");
  const gained = new Tally(after.catalogue);
  const lost = new Tally(before.catalogue);
  const granted = operationsOfFewGrants(transition);
  const profileIn = (compiled: Compiled, standing: Standing | undefined): Profile =>
    standing && !standing.user?.disabled ? compiled.profile(standing, now) : reach.nothing;

  for (const alike of yield* classesOf(transition, users, (user) => user === actor)) {
    const earlier = profileIn(before, alike.before);
    const later = profileIn(after, alike.after);
    const ownGroups = alike.after?.groups ?? [];
    let readable: boolean | undefined;
    const mayBeNamed = (): boolean => (readable ??= discretion.mayName("users", alike.users[0] as string));
    for (const [tally, wider, narrower] of [
      [gained, later, earlier],
      [lost, earlier, later],
    ] as const) {
      for (const operation of granted ?? reach.candidates(wider, narrower)) {
        if (reach.beyond(operation, wider, narrower, ownGroups)) tally.add(operation, alike.users, mayBeNamed);
      }
    }
    yield;
  }
  const sides = { gained: gained.rows(), lost: lost.rows() };
  return {
    gained: sides.gained.slice(0, MOST_ROWS).sort(byOperation),
    lost: sides.lost.slice(0, MOST_ROWS).sort(byOperation),
    truncated: sides.gained.length > MOST_ROWS || sides.lost.length > MOST_ROWS,
  };
}
