import type { Database } from "./store";

/** What differs between the embedded store and PostgreSQL. */
export interface Connection {
  readonly kind: "embedded" | "postgres";
  readonly db: Database;
  /** For the read that every request waits for: it queues behind nothing else, and gives up soon. */
  readonly urgent: Database;
  /** For migrations, backups and restores: one session, without time limits. */
  unhurried<Result>(work: (db: Database) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}
