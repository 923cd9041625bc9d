import { folderWith } from "../../../tooling/support/processes.js";
import { readConfig } from "../src/config/config.js";
import { readFlags } from "../src/config/flags.js";
import { gatherSources } from "../src/config/sources.js";

/** The config that the service would read in a folder with these files. */
export function load(files, args = [], env = {}) {
  process.chdir(folderWith(files));
  return readConfig(gatherSources(readFlags(args), { XDG_CONFIG_HOME: ".", ...env }));
}
