import { existsSync } from "node:fs";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/bin/exit";
import { report } from "@/bin/output";
import type { Core } from "@/lib/core/core";

async function openInstallation(): Promise<Core> {
  const [{ openCore }, { readSettings }] = await Promise.all([
    import("@/lib/core/open"),
    import("@/lib/core/settings"),
  ]);
  const settings = readSettings(process.env);
  // Opening would create an empty installation, and then miss the user in it.
  if (!settings.databaseUrl && !existsSync(settings.dataDir))
    throw new CommandError(
      `There is no installation in ${settings.dataDir}. Set MUG_DATA_DIR or DATABASE_URL as for the server.`,
      EXIT.trouble,
    );
  try {
    return await openCore(settings);
  } catch (error) {
    if ((error as { code?: string }).code !== "folder_in_use") throw error;
    const wayOut = "Stop that server first, run this command again, then start the server and open the link.";
    throw new CommandError(`A running server holds the embedded database. ${wayOut}`, EXIT.trouble);
  }
}

export function addRecoverCommand(program: Command): void {
  program
    .command("recover")
    .description(
      "make a user an administrator again and print a one-time link; run it on the server, with the server's settings",
    )
    .argument("<user>", "the key or an alias of the user")
    .action(async (name: string) => {
      const [{ recover }, { describeEdit }] = await Promise.all([
        import("@/lib/identity/recover"),
        import("@/lib/console/edit-words"),
      ]);
      const core = await openInstallation();
      try {
        const { user, url, expiresAt, edits } = await recover(core, name);
        const { data } = (await core.store.current()).policy;
        const changes = edits.map((edit) => describeEdit(edit, data));
        report(program.opts(), { user, url, expiresAt, changes }, [
          changes.length > 0
            ? `${user} is an administrator again. The change log has what it took:`
            : `${user} is an administrator already.`,
          ...changes.map((change) => `  ${change}`),
          "",
          "This link sets a new password and removes any second factor. It works once, within an hour:",
          "",
          `  ${url}`,
        ]);
      } finally {
        await core.close();
      }
    });
}
