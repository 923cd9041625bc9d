import { run } from "../../support/processes.js";

/** The statement by which a script hands the value of an async expression to `printedReport`. */
export const printing = (expression: string): string =>
  `console.log("REPORT", JSON.stringify(await ${expression}))`;

export async function printedReport<Report>(...call: Parameters<typeof run>): Promise<Report> {
  const { stdout, stderr } = await run(...call);
  const [, json] = /REPORT (.*)/.exec(stdout + stderr) ?? [];
  if (!json) throw new Error(`${call[0]} gave no report:\n${stdout}${stderr}`);
  return JSON.parse(json);
}
