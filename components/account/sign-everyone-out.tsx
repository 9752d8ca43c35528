"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { request } from "@/components/api/request";
import { ConfirmedAction } from "./confirmed-action";

export function SignEveryoneOut(): ReactNode {
  const router = useRouter();
  return (
    <ConfirmedAction
      label="Sign everyone out"
      question="End everyone’s sign-ins?"
      consequence="Every browser but this one is signed out at its next request, here and in every subsystem. Passwords and tokens keep working."
      done="Everyone else is signed out"
      act={() => request("DELETE", "/api/v1/sign-ins/all")}
      onDone={() => router.refresh()}
    />
  );
}
