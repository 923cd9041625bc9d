import { type Finished, root, run } from "../../support/processes.js";

/** Runs the built command on a port. `report` is what `--json` printed. */
export async function conform(
  args: string[],
  program: string[],
): Promise<Finished & { report: Record<string, unknown> }> {
  const command = [`${root}packages/cli/dist/tokenport.js`, "conform", ...args, "--json", "--", ...program];
  const result = await run(process.execPath, command);
  return { ...result, report: JSON.parse(result.stdout) };
}
