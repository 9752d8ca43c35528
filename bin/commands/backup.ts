import type { Command } from "commander";
import { namedFile } from "@/bin/arguments";
import { report } from "@/bin/output";
import { withProgress } from "@/bin/progress";
import { RELEASE } from "@/lib/core/release";
import type { BackupSummary } from "@/lib/store/backup/file";

function contents({ revision, rows, tables }: BackupSummary): string {
  return `revision ${revision}, ${rows} rows in ${tables} tables`;
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .description("on the server: write the whole installation to a file, also while it runs")
    .argument("<file>", "the backup to write; it holds secrets", namedFile)
    .action(async (file: string) => {
      const { readSettings } = await import("@/lib/core/settings");
      const { takeBackup } = await import("@/lib/store/backup/take");
      const summary = await withProgress("Backing up", () => takeBackup(readSettings(process.env), RELEASE, file));
      report(program.opts(), summary, [`Wrote ${file}: ${contents(summary)}.`]);
    });

  program
    .command("restore")
    .description("on the server, while it is stopped: load a backup into either kind of store")
    .argument("<file>", "the backup to read", namedFile)
    .option("--replace", "overwrite the installation that the store holds")
    .action(async (file: string, options: { replace?: boolean }) => {
      const { readSettings } = await import("@/lib/core/settings");
      const { restoreBackup } = await import("@/lib/store/backup/restore");
      const settings = readSettings(process.env);
      const summary = await withProgress("Restoring", () => restoreBackup(settings, RELEASE, file, options));
      report(program.opts(), summary, [`Restored the backup of ${summary.takenAt}: ${contents(summary)}.`]);
    });
}
