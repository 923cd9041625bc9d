import type { Options } from "tsup";
import { shipLicences } from "./licences.js";
import program from "./tsup.program.js";

/** The command with all that it needs, for an install from a git URL: npm cannot follow `workspace:` links. */
const standalone: Options = {
  ...program,
  entry: ["packages/cli/dist/tokenport.js"],
  noExternal: [/^(?!node:)/],
  esbuildPlugins: [shipLicences],
  // commander is CommonJS, and requires Node's modules.
  banner: {
    js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
  },
};

export default standalone;
