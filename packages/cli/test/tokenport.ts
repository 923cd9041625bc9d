import { folderWith, root, run } from "../../../tooling/support/processes.js";

export const PROGRAM = `${root}packages/cli/dist/tokenport.js`;

/** Runs the built program in a new folder that holds `files`. */
export async function tokenport(args, { files, env = {}, input, node = [] } = {}) {
  const result = await run(process.execPath, [...node, PROGRAM, ...args], {
    cwd: folderWith(files),
    env,
    input,
  });
  return { ...result, json: () => JSON.parse(result.stdout) };
}

/** Makes the program take its output for a terminal. */
export const AT_A_TERMINAL = [
  "--import",
  "data:text/javascript,process.stdout.isTTY=process.stderr.isTTY=true",
];

export { recorded } from "../../inspector/test/pasted.js";
