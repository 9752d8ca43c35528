import { randomBytes } from "node:crypto";
import { drizzle } from "drizzle-orm/postgres-js";
import postgres, { type Options, type Sql } from "postgres";
import type { Connection } from "./connection";
import { errorCode } from "./unavailable";

const PRODUCT = "mug-rbac";
const POOL_SIZE = 10;
const URGENT_SECONDS = 3;
const QUERY_SECONDS = 10;

export async function connectPostgres(url: string): Promise<Connection> {
  const name = `${PRODUCT} ${randomBytes(4).toString("hex")}`;
  // `isShared` goes by the name, and one in the URL would win.
  const unnamed = url.replace(/(?<=[?&])application_name=[^&]*&?/g, "");

  function connect(options: Options): Sql {
    return postgres(unnamed, {
      onnotice: false,
      cancel_timeout: 1,
      connect_timeout: 10,
      backoff: 0.2,
      target_session_attrs: "read-write",
      connection: { application_name: name },
      ...options,
    });
  }

  let pool: Sql | undefined;
  try {
    pool = connect({ max: POOL_SIZE, query_timeout: QUERY_SECONDS });
    const [{ encoding } = {}] = await pool`select current_setting('server_encoding') as encoding`;
    // SQL_ASCII converts nothing, so it keeps any text too.
    if (encoding !== "UTF8" && encoding !== "SQL_ASCII") throw new Error(`its encoding is ${encoding}, not UTF8`);
  } catch (error) {
    await pool?.end({ timeout: 0 });
    const code = errorCode(error);
    const reason =
      code === "CONNECTION_DESTROYED" ? "it takes no writes. Is it a standby?" : (error as Error).message || code;
    throw new Error(`Cannot use the PostgreSQL database that DATABASE_URL names: ${reason}`);
  }
  const urgent = connect({ max: 1, query_timeout: URGENT_SECONDS, connect_timeout: URGENT_SECONDS });

  return {
    kind: "postgres",
    db: drizzle(pool),
    urgent: drizzle(urgent),
    async unhurried(work) {
      const session = connect({ max: 1, max_lifetime: null });
      try {
        return await work(drizzle(session));
      } finally {
        await session.end({ timeout: 1 });
      }
    },
    async isShared() {
      const others = await pool`select from pg_stat_activity
        where datname = current_database() and starts_with(application_name, ${PRODUCT}) and application_name <> ${name}`;
      return others.length > 0;
    },
    async close() {
      await Promise.all([pool.end({ timeout: 5 }), urgent.end({ timeout: 1 })]);
    },
  };
}
