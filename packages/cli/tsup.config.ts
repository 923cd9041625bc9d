import { readFileSync } from "node:fs";
import type { Options } from "tsup";
import program from "../../tooling/config/tsup.program.js";
import { readAllVectors, readVectors } from "../../tooling/support/vectors/files.js";
import { FORMATS } from "../inspector/src/formats/index.js";

/** The first token with a payload that Go made for the format. Only these few are bundled. */
function demoCase(format: string): object {
  for (const { options, cases } of readVectors(format).groups) {
    const recorded = cases.find(
      ({ result, input }) => result === "valid" && !['""', "{}"].includes(JSON.stringify(input)),
    );
    if (recorded && options.keyDerivation === undefined) return { format, options, ...recorded };
  }
  throw new Error(`vectors/${format}.json has no case for the demo`);
}

const readPage = (name: string): string =>
  readFileSync(new URL(`../../docs/${name}`, import.meta.url), "utf8");

const config: Options = {
  ...program,
  entry: ["src/tokenport.ts"],
  // So that the command installs by itself. Each format is still a file of its own, loaded when it is used.
  noExternal: [/^@tokenport\//],
  define: {
    DEMO_CASES: JSON.stringify(JSON.stringify(FORMATS.map(({ name }) => demoCase(name)))),
    RECORDED_CASES: JSON.stringify(JSON.stringify(FORMATS.map(({ name }) => readAllVectors(name)))),
    PORTING_MANUAL: JSON.stringify(["conform.md", "formats.md"].map(readPage).join("\n")),
  },
};

export default config;
