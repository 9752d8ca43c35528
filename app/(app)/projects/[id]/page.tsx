import type { ReactNode } from "react";
import { ProjectDetails } from "@/components/workspace/project-details";
import { asking, orRefusalPage } from "@/lib/filter/page";
import { groupChoices } from "@/lib/workspace/group-choices";
import { PROJECTS } from "@/lib/workspace/modules";
import { choosesOwner } from "@/lib/workspace/owner-choice";
import { viewOf } from "@/lib/workspace/project-views";
import { findProject } from "@/lib/workspace/projects";

export const metadata = { title: "Project" };

export default async function ProjectPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const [ask, { id }] = await Promise.all([asking(), params]);
  const project = await orRefusalPage(() => findProject(ask, id, "read"));
  return (
    <ProjectDetails
      project={viewOf(ask, project)}
      groups={groupChoices(ask, PROJECTS, "update", project)}
      choosesOwner={choosesOwner(ask, PROJECTS, "update")}
    />
  );
}
