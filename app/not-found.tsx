import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NotFound } from "@/components/shell/not-found";
import { PlainFrame } from "@/components/shell/plain-frame";

export const metadata: Metadata = { title: "Not found" };

export default function NotFoundPage(): ReactNode {
  return (
    <PlainFrame>
      <NotFound />
    </PlainFrame>
  );
}
