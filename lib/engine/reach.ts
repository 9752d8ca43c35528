import { Affected } from "./affected.ts";
import { type Edit, holderOf } from "./document.ts";
import { sameValue } from "./entities.ts";
import { ALLOWS, CHOSEN, coversEveryRecord, DENIES, isOpen, type Layer, SUBTREE } from "./layer.ts";
import { Probes } from "./probes.ts";
import { type Part, Profile } from "./profile.ts";
import type { Transition } from "./transition.ts";
import { each, type Work } from "./work.ts";

/** A record that one profile is allowed and another is not. Without `group` it is in none. */
export interface Probe {
  readonly kind: "operation" | "ownerless" | "own";
  readonly group?: string | undefined;
}

/** The groups in which someone's own record is probed: in none when there is none. */
export type OwnGroups = readonly string[] | "every";

const THE_OPERATION: Probe = { kind: "operation" };

function sameAnchors(a: Part, b: Part): boolean {
  return a.anchors.length === b.anchors.length && a.anchors.every(({ key }, index) => key === b.anchors[index]?.key);
}

/** Compares what someone is allowed before a change and after it. */
export class Reach {
  /** The profile of someone who does not exist, or is disabled. */
  readonly nothing: Profile;
  private readonly transition: Transition;
  private readonly probes: Probes;
  /** The groups below which a group came or went. */
  private readonly reshaped = new Set<string>();
  /** The operations of grants that choose the subtree of one of those. */
  private readonly chosenReshaped = new Set<number>();
  private readonly differences = new Map<Layer, Map<Layer, readonly number[]>>();
  private readonly subtreeOperations = new Map<Layer, readonly number[]>();
  private readonly seenInRound: Uint32Array;
  private round = 0;

  constructor(transition: Transition) {
    const { before, after, edits } = transition;
    this.transition = transition;
    this.nothing = new Profile([], before.tree);
    this.probes = new Probes(before.tree, after.tree);
    this.seenInRound = new Uint32Array(Math.max(before.catalogue.size, after.catalogue.size));
    for (const edit of edits) {
      if (edit.collection !== "groups" || !edit.before) continue;
      if (edit.after && edit.after.parent === edit.before.parent) continue;
      for (const { data } of [before, after])
        for (const key of data.ancestorsOf(edit.before.key)) this.reshaped.add(key);
    }
  }

  /** Whose reach can differ: also that of people far from a moved group, whose ranges take it in. */
  *affected(matters: (edit: Edit) => boolean): Work<{ users: Set<string>; groups: Set<string>; roles: Set<string> }> {
    const { after } = this.transition;
    const affected = yield* Affected.by(this.transition, matters);
    const roles = affected.roles();
    if (this.reshaped.size > 0) {
      yield* each(after.data.all("assignments"), (assignment) => {
        if (assignment.at !== undefined && this.reshaped.has(assignment.at)) affected.add(holderOf(assignment));
      });
      yield* each(after.data.all("grants"), (grant) => {
        if (typeof grant.range === "string" || !grant.range.subtrees.some((key) => this.reshaped.has(key))) return;
        affected.add(holderOf(grant));
        for (const operation of after.catalogue.idsOf(grant)) this.chosenReshaped.add(operation);
      });
    }
    const { users, groups } = yield* affected.people();
    for (const group of this.reshaped) {
      groups.add(group);
      for (const user of after.data.membersOf(group)) users.add(user);
    }
    return { users, groups, roles };
  }

  /** The operations in which two profiles can differ. Call `affected` first. */
  candidates(before: Profile, after: Profile): number[] {
    const round = ++this.round;
    const found: number[] = [];
    const add = (operations: Iterable<number>): void => {
      for (const operation of operations) {
        if (this.seenInRound[operation] !== round) found.push(operation);
        this.seenInRound[operation] = round;
      }
    };
    const empty = this.transition.after.layers.empty;
    const unpaired = [...before.parts];
    const take = (fits: (part: Part) => boolean): Part | undefined => {
      const index = unpaired.findIndex(fits);
      return index < 0 ? undefined : unpaired.splice(index, 1)[0];
    };
    const altered = after.parts.filter((part) => !take((old) => old.layer === part.layer && sameAnchors(old, part)));
    for (const part of altered) add(this.difference(take((old) => sameAnchors(old, part))?.layer ?? empty, part.layer));
    for (const part of unpaired) add(this.difference(part.layer, empty));
    if (this.reshaped.size > 0) {
      for (const { layer, anchors } of after.parts) {
        if (anchors.some(({ key }) => this.reshaped.has(key))) add(this.withSubtreeRange(layer));
      }
      add(this.chosenReshaped);
    }
    return found;
  }

  /** A probe that `wider` is allowed and `narrower` is not, and that `excused`, who is someone else, is not allowed either. */
  beyond(
    operation: number,
    wider: Profile,
    narrower: Profile,
    ownGroups: OwnGroups,
    excused?: Profile,
  ): Probe | undefined {
    const widerRules = wider.rules(operation);
    if (!isOpen(widerRules)) return undefined;
    const narrowerRules = narrower.rules(operation);
    const excusedRules = excused?.rules(operation) ?? 0;
    if (!isOpen(narrowerRules) && !isOpen(excusedRules)) return THE_OPERATION;
    if (coversEveryRecord(narrowerRules) || coversEveryRecord(excusedRules)) return undefined;

    const differs = (owns: boolean, groups: readonly string[]): boolean =>
      wider.covers(operation, widerRules, owns, groups) &&
      !(isOpen(narrowerRules) && narrower.covers(operation, narrowerRules, owns, groups)) &&
      !(isOpen(excusedRules) && excused?.covers(operation, excusedRules, false, groups));
    const groups = this.probes.groupsFor(operation, excused ? [wider, narrower, excused] : [wider, narrower]);
    if (differs(false, [])) return { kind: "ownerless" };
    for (const group of groups) if (differs(false, [group])) return { kind: "ownerless", group };
    if ((ownGroups === "every" || ownGroups.length === 0) && differs(true, [])) return { kind: "own" };
    for (const group of ownGroups === "every" ? groups : ownGroups) {
      if (differs(true, [group])) return { kind: "own", group };
    }
    return undefined;
  }

  private difference(before: Layer, after: Layer): readonly number[] {
    const known = this.differences.get(before) ?? new Map<Layer, readonly number[]>();
    this.differences.set(before, known);
    let operations = known.get(after);
    if (!operations) {
      const found: number[] = [];
      const sameChosen = (operation: number): boolean =>
        ([ALLOWS, DENIES] as const).every((side) =>
          sameValue(before.chosenRanges(operation, side), after.chosenRanges(operation, side)),
        );
      after.forEach((operation, rules) => {
        const chooses = ((rules | (rules >> DENIES)) & CHOSEN) !== 0;
        if (rules !== before.rules(operation) || (chooses && !sameChosen(operation))) found.push(operation);
      });
      before.forEach((operation) => {
        if (after.rules(operation) === 0) found.push(operation);
      });
      operations = found;
      known.set(after, operations);
    }
    return operations;
  }

  private withSubtreeRange(layer: Layer): readonly number[] {
    let operations = this.subtreeOperations.get(layer);
    if (!operations) {
      const found: number[] = [];
      layer.forEach((operation, rules) => {
        if ((rules | (rules >> DENIES)) & SUBTREE) found.push(operation);
      });
      operations = found;
      this.subtreeOperations.set(layer, operations);
    }
    return operations;
  }
}
