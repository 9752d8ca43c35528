import type { Provider } from "oidc-provider";
import type { Core } from "@/lib/core/core";

/** Made at its first use, so that an installation without single sign-on neither loads the library nor makes a key. */
export function loadProvider(core: Core): Promise<Provider> {
  const slot = core.part<{ provider?: Promise<Provider> }>("sso.provider", () => ({}));
  slot.provider ??= import("./provider")
    .then(({ createProvider }) => createProvider(core))
    .catch((error: unknown) => {
      // The database may be back by the next request.
      slot.provider = undefined;
      throw error;
    });
  return slot.provider;
}
