"use client";

import { type ReactNode, useState } from "react";
import { withQuery } from "@/components/api/request";
import { CodeStep, EnrolmentStep } from "./second-step";
import { leaveFor, submitCredentials } from "./session";

interface Entering {
  /** Signs in with a password that was just set. */
  enter(username: string, password: string): Promise<void>;
  /** To show instead of the form, when that takes a second factor. */
  secondStep: ReactNode;
}

export function useEntering(): Entering {
  const [secondStep, setSecondStep] = useState<ReactNode>();

  async function enter(username: string, password: string): Promise<void> {
    const firstFactor = { username, password };
    const toSignIn = (): Promise<never> => leaveFor(withQuery("/signin", { user: username, passwordSet: 1, fresh: 1 }));
    const hindrance = await submitCredentials(firstFactor).catch(toSignIn);
    if (!hindrance) return leaveFor("/");
    const Next = hindrance === "CodeNeeded" ? CodeStep : hindrance === "EnrolmentNeeded" ? EnrolmentStep : undefined;
    if (!Next) return toSignIn();
    setSecondStep(<Next firstFactor={firstFactor} destination="/" onBack={toSignIn} />);
  }

  return { enter, secondStep };
}
