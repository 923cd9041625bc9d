import { rmSync } from "node:fs";
import type { Options } from "tsup";
import { shipLicences } from "./licences.js";
import library from "./tsup.js";

// In Jest's sandbox each look-up of a global is a slow call. Argon2id makes millions, and would miss Jest's 5 s.
const banner = { js: '"use strict";\nconst { Math } = globalThis;' };

/**
 * A library that uses noble, which comes as ES modules only. Jest can neither `require` nor `import()` one,
 * so the CommonJS build holds a copy of what it needs. The ES build uses the installed package.
 */
export function withNoble(options: Options): Options[] {
  // The two run at once in one folder, so it is emptied here and not by either.
  rmSync(options.outDir ?? "dist", { recursive: true, force: true });
  const common = { ...library, clean: false, ...options };
  return [
    { ...common, format: "esm" },
    { ...common, format: "cjs", noExternal: [/^@noble\//], esbuildPlugins: [shipLicences], banner },
  ];
}
