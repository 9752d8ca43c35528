import type { Endpoint } from "@/lib/http/endpoint";
import { healthEndpoints } from "./health";

/** Everything that the front server answers itself. */
export const ENDPOINTS: readonly Endpoint[] = [
  // One line for each subject.
  ...healthEndpoints,
];
