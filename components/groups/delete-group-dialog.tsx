"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { groupHref } from "@/components/access/hrefs";
import { useFetched } from "@/components/api/use-fetched";
import { useSave } from "@/components/change/use-save";
import { Checkbox } from "@/components/ui/checkbox";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Notice, RefusalNotice } from "@/components/ui/notice";
import { RadioGroup } from "@/components/ui/radio-group";
import { LoadingState } from "@/components/ui/states";
import { counted, listed } from "@/components/ui/wording";
import type { ClearedRange, GroupDeletion, SubgroupFate } from "@/lib/console/group-deletion";
import type { GroupDetail } from "@/lib/console/group-detail";

type Plan = GroupDeletion & { readonly revision: number };

export function DeleteGroupDialog({ group, onClose }: { group: GroupDetail; onClose: () => void }): ReactNode {
  const router = useRouter();
  const saving = useSave();
  const [fate, setFate] = useState<SubgroupFate>("keep");
  const [clears, setClears] = useState(false);
  const planned = useFetched<Plan>("/api/v1/console/group-deletion", { group: group.key, subgroups: fate });
  const plan = planned.data;
  const parent = group.above.at(-1);

  function reasonToWait(): string | undefined {
    if (!plan || planned.loading) return "Looking for what still names this group.";
    if (plan.blocked) return "Something that you may not read is in the way.";
    return plan.clearedRanges.length && !clears ? "Agree to clear the ranges that name it first." : undefined;
  }

  function remove(): void {
    if (!plan) return;
    saving.save({
      change: plan.change,
      ifRevision: plan.revision,
      success: `${counted(plan.groups, "group")} deleted`,
      onSaved: () => {
        onClose();
        router.replace(parent ? groupHref(parent.key) : "/admin/groups", { scroll: false });
      },
    });
  }

  return (
    <ConfirmDialog
      size="md"
      title={`Delete ${group.name}?`}
      description="Its memberships, roles and permissions go with it, and so do roles given at it. No user is deleted."
      confirmLabel={plan && plan.groups > 1 ? `Delete ${counted(plan.groups, "group")}` : "Delete group"}
      danger
      busy={saving.busy}
      disabledReason={reasonToWait()}
      onConfirm={remove}
      onClose={onClose}
    >
      {!plan && planned.loading && <LoadingState rows={2} />}
      <RefusalNotice refusal={planned.refusal} />
      {plan && plan.subgroups.length > 0 && (
        <RadioGroup
          label={`Below it: ${listed(plan.subgroups.map(({ name }) => name))}`}
          value={fate}
          onChange={(value) => {
            setFate(value);
            setClears(false);
            saving.reset();
          }}
          options={[
            { value: "keep", label: parent ? `Move up to ${parent.name}` : "Move up one level" },
            { value: "delete", label: "Delete too, with everything below" },
          ]}
        />
      )}
      {plan && plan.members > 0 && <p>{counted(plan.members, "person loses", "people lose")} a membership.</p>}
      {plan?.blocked && (
        <Notice tone="warning" title="Still in use">
          A group or a permission that you may not read depends on it. Ask an administrator with a wider range.
        </Notice>
      )}
      {plan && !plan.blocked && plan.clearedRanges.length > 0 && (
        <Notice tone="warning" title={`Named in the range of ${counted(plan.clearedRanges.length, "permission")}`}>
          <ClearedRanges ranges={plan.clearedRanges} />
          <Checkbox checked={clears} onChange={setClears} label="Clear these in the same change" className="pt-1" />
        </Notice>
      )}
      {saving.feedback}
    </ConfirmDialog>
  );
}

function ClearedRanges({ ranges }: { ranges: readonly ClearedRange[] }): ReactNode {
  return (
    <ul className="list-disc space-y-0.5 pl-4">
      {ranges.map(({ grant, isDeny, removed }, index) => (
        <li key={index}>
          {isDeny ? <strong>The deny</strong> : "The allow"} of {grant}{" "}
          {removed ? "is removed, as it would name no group." : "keeps its other groups."}
        </li>
      ))}
    </ul>
  );
}
