import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { isReleaseCheck, npmPin } from "../testing/versions.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

// Every set-up and test inherits this, and so does each npm that they start.
Object.assign(process.env, npmPin);

/** Only `npm run test:release` runs these. */
const RELEASE_ONLY = [
  "tooling/frameworks/next-15-redis.test.ts",
  "tooling/frameworks/next-16.test.ts",
  "tooling/packages/release.test.ts",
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
      setupFiles: ["tooling/testing/setup.ts"],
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
      project("node", ["packages/*/test/*.test.ts", "tooling/test/*.test.ts"]),
      project("portable", ["packages/core-crypto/test/*.test.ts"], { platform: "portable" }),
      project("runtimes", ["tooling/runtimes/*.test.ts"], { globalSetup: ["tooling/runtimes/engines.ts"] }),
      project("frameworks", ["tooling/frameworks/*.test.ts"], {
        globalSetup: ["tooling/frameworks/install.ts"],
      }),
      project("packages", ["tooling/packages/*.test.ts"]),
      project("frozen", ["tooling/frozen/*.test.ts"]),
      project("redis", ["packages/*/test/redis/*.test.ts"]),
      project("sql", ["tooling/sql/*.test.ts"], { globalSetup: ["tooling/sql/install.ts"] }),
      project("page", ["packages/page/test/browser/*.test.ts"]),
      project("firefox", ["packages/page/test/firefox/*.test.ts"]),
      project("ports", ["tooling/ports/*.test.ts"]),
      project("examples", ["tooling/examples/*.test.ts"]),
      project("interop", ["tooling/interop/*.test.ts", "tooling/long/*.test.ts"], {
        globalSetup: ["tooling/go-oracle/client.ts"],
      }),
    ],
  },
});
