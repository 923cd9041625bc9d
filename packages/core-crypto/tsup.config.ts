import type { Options } from "tsup";
import library from "../../tooling/config/tsup.js";

// The same source is built once for each platform. `exports` picks a build, and both share one set of types.
const build = (platform: string): Options => ({
  ...library,
  entry: { index: "src/index.ts" },
  outDir: `dist/${platform}`,
  dts: platform === "node",
  esbuildOptions(options) {
    options.alias = { "#platform": `./src/${platform}` };
  },
});

export default [build("node"), build("portable")];
