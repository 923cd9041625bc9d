import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { isReleaseCheck, npmPin } from "../support/versions.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

// Every set-up and test inherits this, and so does each npm that they start.
Object.assign(process.env, npmPin);

/** Only `npm run test:release` runs these. */
const RELEASE_ONLY = [
  "tooling/suites/frameworks/next-15-redis.test.ts",
  "tooling/suites/frameworks/next-16.test.ts",
  "tooling/suites/packages/release.test.ts",
];

function project(
  name: string,
  include: string[],
  { platform = "node", globalSetup = [] as string[] } = {},
): TestProjectInlineConfiguration {
  return {
    root,
    resolve: { alias: { "#platform": `${root}packages/core-crypto/src/platform/${platform}` } },
    test: {
      name,
      include,
      exclude: [...defaultExclude, ...(isReleaseCheck ? [] : RELEASE_ONLY)],
      globalSetup,
      setupFiles: ["tooling/support/setup.ts"],
      // Generous, since tests start processes and run Argon2id. No test measures time.
      testTimeout: 120_000,
      hookTimeout: 120_000,
    },
  };
}

export default defineConfig({
  root,
  test: {
    // By default Vitest leaves a core idle, which is half of a machine with two.
    maxWorkers: "100%",
    projects: [
      project("node", ["packages/*/test/*.test.ts", "tooling/suites/quick/*.test.ts"]),
      project("portable", ["packages/core-crypto/test/*.test.ts"], { platform: "portable" }),
      project("runtimes", ["tooling/suites/runtimes/*.test.ts"], {
        globalSetup: ["tooling/suites/runtimes/engines.ts"],
      }),
      project("frameworks", ["tooling/suites/frameworks/*.test.ts"], {
        globalSetup: ["tooling/suites/frameworks/install.ts"],
      }),
      project("packages", ["tooling/suites/packages/*.test.ts"]),
      project("frozen", ["tooling/suites/frozen/*.test.ts"]),
      project("redis", ["packages/*/test/redis/*.test.ts"]),
      project("sql", ["tooling/suites/sql/*.test.ts"], { globalSetup: ["tooling/suites/sql/install.ts"] }),
      project("page", ["packages/page/test/browser/*.test.ts"]),
      project("firefox", ["packages/page/test/firefox/*.test.ts"]),
      project("ports", ["tooling/suites/ports/*.test.ts"]),
      project("examples", ["tooling/suites/examples/*.test.ts"]),
      project("interop", ["tooling/suites/interop/*.test.ts", "tooling/suites/long/*.test.ts"], {
        globalSetup: ["tooling/support/go-oracle/client.ts"],
      }),
    ],
  },
});
