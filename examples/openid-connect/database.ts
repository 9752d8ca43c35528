// The application's own table. mug-rbac never sees it, and only says which owners and groups are in range.
import { PGlite } from "@electric-sql/pglite";
import { boolean, integer, pgTable, serial, text } from "drizzle-orm/pg-core";
import { drizzle, type PgliteDatabase } from "drizzle-orm/pglite";

export const expenses = pgTable("expenses", {
  id: serial("id").primaryKey(),
  title: text("title").notNull(),
  euros: integer("euros").notNull(),
  owner: text("owner").notNull(),
  team: text("team").notNull(),
  approved: boolean("approved").notNull(),
});

/** In memory, with sample rows of people and groups that the demo has. */
export async function openDatabase(): Promise<PgliteDatabase> {
  const database = await PGlite.create();
  await database.exec(`
    create table expenses (id serial primary key, title text not null, euros integer not null,
      owner text not null, team text not null, approved boolean not null default false);
    insert into expenses (title, euros, owner, team) values
      ('Mirror mounts', 420, 'bo', 'optics'),
      ('Safety goggles', 180, 'cy', 'lasers'),
      ('Conference travel', 960, 'ada', 'physics'),
      ('Accounting course', 650, 'eve', 'finance')`);
  return drizzle(database);
}
