import { folderWith, root, run } from "../../../tooling/testing/processes.js";
import { readVectors } from "../../../tooling/vectors/files.js";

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

/** A case that Go made, with the options of its group. */
export function recorded(id) {
  const format = id.split("/")[0];
  const { options, cases } = readVectors(format).groups.find(({ cases }) =>
    cases.some((item) => item.id === id),
  );
  return { format, options, hex: options.keys[0].$hex, ...cases.find((item) => item.id === id) };
}
