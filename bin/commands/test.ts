import type { Command } from "commander";
import { atOption } from "@/bin/arguments";
import { EXIT } from "@/bin/exit";
import { aboutFile, readJsonInput, readPolicy } from "@/bin/input";
import { report } from "@/bin/output";
import { withProgress } from "@/bin/progress";
import type { Failure } from "@/bin/scenarios";

function failureLines({ file, name, expected, got, because }: Failure & { file: string }): string[] {
  return [`FAIL ${file}: ${name}`, `  expected ${expected}, got ${got}`, ...because.map((line) => `    ${line}`), ""];
}

export function addTestCommand(program: Command): void {
  program
    .command("test")
    .description("run files of expected decisions against a policy document, without a server")
    .argument("<policy>", "a policy document")
    .argument("<tests...>", "JSON files of expected decisions")
    .addOption(atOption())
    .action(async (policyFile: string, files: string[], { at }: { at?: () => number }) => {
      const { parseScenarios, runScenarios } = await import("@/bin/scenarios");
      const failures: (Failure & { file: string })[] = [];
      let total = 0;
      await withProgress("Reading the policy", async (setStep) => {
        const policy = await readPolicy(policyFile, at);
        for (const file of files) {
          setStep(`Running ${file}`);
          const json = await readJsonInput(file);
          const run = await runScenarios(policy, await aboutFile(file, () => parseScenarios(json)));
          total += run.total;
          for (const failure of run.failures) failures.push({ file, ...failure });
        }
      });
      const passed = total - failures.length;
      const lines = [...failures.flatMap(failureLines), `${passed} passed, ${failures.length} failed.`];
      report(program.opts(), { passed, failed: failures.length, failures }, lines);
      if (failures.length) process.exitCode = EXIT.no;
    });
}
