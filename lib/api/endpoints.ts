import type { Endpoint } from "@/lib/http/endpoint";
import { authzenEndpoints } from "./authzen";
import { conflictEndpoints } from "./conflict";
import { descriptionEndpoints } from "./description";
import { healthEndpoints } from "./health";
import { optionEndpoints } from "./options";
import { policyEndpoints } from "./policy";
import { rangesEndpoints } from "./ranges";

/** Everything that the front server answers itself. */
export const ENDPOINTS: readonly Endpoint[] = [
  // One line for each subject.
  ...healthEndpoints,
  ...policyEndpoints,
  ...optionEndpoints,
  ...conflictEndpoints,
  ...authzenEndpoints,
  ...rangesEndpoints,
  ...descriptionEndpoints(() => ENDPOINTS),
];
