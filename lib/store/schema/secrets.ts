import { pgTable, text } from "drizzle-orm/pg-core";

/** Generated keys that every server of an installation needs. */
export const secrets = pgTable("secrets", {
  name: text("name").primaryKey(),
  value: text("value").notNull(),
});
