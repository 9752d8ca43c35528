import type { Command } from "commander";

export function addStartCommand(program: Command): void {
  program
    .command("start")
    .description("Serve the console and the API until SIGTERM. The settings are environment variables.")
    .option("--demo", "load the sample institute into an empty store, and print its sign-ins")
    .action(async ({ demo }: { demo?: boolean }) => {
      const { serve } = await import("@/server/serve");
      await serve({ demo });
    });
}
