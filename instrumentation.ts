import type { Instrumentation } from "next";

export const onRequestError: Instrumentation.onRequestError = async (error, request) => {
  // Next.js also compiles this file for its edge runtime, which nothing here uses.
  if (process.env.NEXT_RUNTIME === "nodejs")
    (await import("@/lib/filter/page-error")).notePageError(error, request.headers);
};
