import { exportJWK, generateKeyPair, type JWK } from "jose";
import type { Store } from "@/lib/store/store";

/** RS256, the one algorithm that every client must support. */
export async function signingKey(store: Store): Promise<JWK> {
  const stored = await store.secret("sso.signing-key", async () => {
    const { privateKey } = await generateKeyPair("RS256", { extractable: true });
    return JSON.stringify({ ...(await exportJWK(privateKey)), alg: "RS256", use: "sig" });
  });
  return JSON.parse(stored) as JWK;
}
