import type { CredentialSummary } from "@/lib/identity/credential-summary";

export interface CredentialProps {
  summary: CredentialSummary;
  /** Asks for a new summary. */
  onChanged: () => void;
}
