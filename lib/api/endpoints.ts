import type { Endpoint } from "@/lib/http/endpoint";
import { conflictEndpoints } from "./conflict";
import { healthEndpoints } from "./health";
import { optionEndpoints } from "./options";
import { authzenEndpoints } from "./authzen";
import { descriptionEndpoints } from "./description";
import { healthEndpoints } from "./health";
import { rangesEndpoints } from "./ranges";

/** Everything that the front server answers itself. */
export const ENDPOINTS: readonly Endpoint[] = [
  // One line for each subject.
  ...healthEndpoints,
  ...optionEndpoints,
  ...conflictEndpoints,
  ...authzenEndpoints,
  ...rangesEndpoints,
  ...descriptionEndpoints(() => ENDPOINTS),
];
