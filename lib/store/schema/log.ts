import { bigint, boolean, index, integer, json, pgTable, primaryKey, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { Edit } from "@/lib/engine/document";

/** The change log: a row for each revision. It names users without a foreign key, as it outlives them. */
export const changes = pgTable("changes", {
  revision: integer("revision").primaryKey(),
  /** Tells this revision from one of the same number in a history that a restore has replaced. */
  stamp: uuid("stamp").notNull(),
  at: timestamp("at", { withTimezone: true }).notNull(),
  /** A user's key, or `bootstrap`, `setup` or `recover`. */
  actor: text("actor").notNull(),
  /** A user may be called `bootstrap` too. */
  actorIsUser: boolean("actor_is_user").notNull(),
  source: text("source").notNull(),
  address: text("address"),
  editCount: integer("edit_count").notNull(),
});

/** A row for each entity that a revision altered, those that a delete took along included. */
export const changeEdits = pgTable(
  "change_edits",
  {
    revision: integer("revision")
      .notNull()
      .references(() => changes.revision),
    /** From 0, without gaps. */
    position: integer("position").notNull(),
    collection: text("collection").$type<Edit["collection"]>().notNull(),
    /** The engine's `editId`. */
    entity: text("entity").notNull(),
    before: json("before"),
    after: json("after"),
  },
  // A hash index takes an id of any length.
  (table) => [primaryKey({ columns: [table.revision, table.position] }), index().using("hash", table.entity)],
);

/** Denied requests and sign-ins. Within a minute, equal sign-ins share a row, and so do equal denials in a flood. */
export const accessLog = pgTable(
  "access_log",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
    /** For a row that is shared, a digest of the minute and of what was logged. */
    fold: uuid("fold").notNull().unique(),
    kind: text("kind", { enum: ["denial", "sign-in"] }).notNull(),
    at: timestamp("at", { withTimezone: true }).notNull(),
    lastAt: timestamp("last_at", { withTimezone: true }).notNull(),
    count: integer("count").notNull(),
    user: text("user"),
    /** Another user, who did this to `user`'s credentials. The address is then theirs. */
    actor: text("actor"),
    address: text("address").notNull(),
    method: text("method"),
    path: text("path"),
    subsystem: text("subsystem"),
    module: text("module"),
    operation: text("operation"),
    reason: text("reason").notNull(),
  },
  (table) => [index().on(table.kind, table.id), index().on(table.at)],
);
