import { fileURLToPath } from "node:url";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";

const root = fileURLToPath(new URL("../..", import.meta.url));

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
      project("ports", ["tooling/ports/*.test.ts"]),
      project("examples", ["tooling/examples/*.test.ts"]),
      project("interop", ["tooling/interop/*.test.ts", "tooling/long/*.test.ts"], {
        globalSetup: ["tooling/go-oracle/client.ts"],
      }),
    ],
  },
});
