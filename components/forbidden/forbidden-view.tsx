import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import type { Missing } from "@/lib/filter/digest";

function explanationOf({ reason, message, operations }: Missing): string {
  const which = operations.length === 1 ? "this permission" : "one of these permissions";
  if (reason === "route") return "No permission opens this address. It may be mistyped, or the page may be gone.";
  if (operations.length === 0) return message;
  return reason === "range" ? `You have ${which}, but your range does not cover this record.` : `It needs ${which}.`;
}

/** The 403 page: says what was missing, and where to go from here. */
export function ForbiddenView({ missing }: { missing: Missing }): ReactNode {
  return (
    <div className="wrap-anywhere mx-auto flex max-w-md flex-col items-center py-16 text-center">
      <span aria-hidden className="mb-4 grid size-10 place-items-center rounded-lg border bg-subtle text-muted">
        <Lock className="size-5" />
      </span>
      <h1 className="font-semibold text-lg">You may not open this page</h1>
      <p className="mt-1 text-muted">{explanationOf(missing)}</p>
      {missing.operations.length > 0 && (
        <>
          <ul className="mt-5 w-full divide-y rounded-lg border bg-surface text-left">
            {missing.operations.map(({ module, operation, moduleName, operationName }) => (
              <li
                key={JSON.stringify([module, operation])}
                className="flex flex-wrap items-center justify-between gap-x-4 gap-y-1 px-4 py-3"
              >
                <span>
                  <span className="block font-medium">{operationName}</span>
                  <span className="block text-[13px] text-muted">{moduleName}</span>
                </span>
                <code className="rounded-sm bg-subtle px-1.5 py-0.5 text-muted text-xs">{`${module}:${operation}`}</code>
              </li>
            ))}
          </ul>
          <p className="mt-3 text-[13px] text-muted">
            An administrator can change that. If one of your roles is not active, switch to it under My access.
          </p>
        </>
      )}
      <div className="mt-6 flex flex-wrap justify-center gap-2">
        <ButtonLink href="/" variant="primary">
          Go home
        </ButtonLink>
        <ButtonLink href="/account/access">See my access</ButtonLink>
      </div>
    </div>
  );
}
