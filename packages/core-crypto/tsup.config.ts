import type { Options } from "tsup";
import library from "../../tooling/config/tsup.js";
import { withNoble } from "../../tooling/config/tsup.noble.js";

// The same source is built once for each platform. `exports` picks a build, and both share one set of types.
const build = (platform: string): Options => ({
  entry: {
    index: "src/index.ts",
    // Entries of their own, so that an HMAC format loads none of them.
    aes: `src/platform/${platform}/aes.ts`,
    "aes-ctr": `src/platform/${platform}/aes-ctr.ts`,
    ed25519: `src/platform/${platform}/ed25519.ts`,
    rsa: `src/platform/${platform}/rsa.ts`,
    store: "src/store/index.ts",
    types: "src/token/public-types.ts",
  },
  outDir: `dist/${platform}`,
  esbuildOptions(options) {
    options.alias = { "#platform": `./src/platform/${platform}` };
  },
});

export default [{ ...library, ...build("node") }, ...withNoble({ ...build("portable"), dts: false })];
