import type { ReactNode } from "react";
import { Card, Section } from "@/components/ui/card";
import { Link } from "@/components/ui/link";

const STEPS = [
  {
    href: "/admin/check?user=una&module=projects&operation=read",
    title: "See a refusal",
    about: "Una sits on the Science council, below the Advisory board. Projects is closed to her.",
  },
  {
    href: "/admin/authorization?role=reviewer",
    title: "Tick a permission",
    about: "Give the role Reviewer “View projects”, choose a range, and save.",
  },
  {
    href: "/admin/roles/holders?role=reviewer",
    title: "Give the role to a group",
    about: "Add the Advisory board. Sign in as una in a private window: Projects opens, with only what is in range.",
  },
];

export function DemoTour(): ReactNode {
  return (
    <Section title="Try it in a minute">
      <Card flush>
        <ol className="grid max-md:divide-y md:grid-cols-3 md:divide-x">
          {STEPS.map(({ href, title, about }, index) => (
            <li key={href} className="space-y-1 p-4">
              <p className="text-muted text-xs">Step {index + 1}</p>
              <Link href={href} className="link font-medium">
                {title}
              </Link>
              <p className="text-[13px] text-muted">{about}</p>
            </li>
          ))}
        </ol>
      </Card>
    </Section>
  );
}
