import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { codeBlocks, promisedOutput } from "../../support/docs.js";
import { formats } from "../../support/formats.js";
import { root, succeed } from "../../support/processes.js";
import { install, tarball, userEnv } from "./tarballs.js";

const LIMITS = {
  signedstrings: 10_000,
  signature: 10_000,
  brief: 10_000,
  fst: 12_000,
  "luci-tokens": 10_000,
  south: 10_000,
  securecookie: 29_000,
};
const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  module: "node16",
  target: "es2022",
  lib: ["es2022"],
  types: [],
  noEmit: true,
};

describe.each(Object.keys(formats))("%s, installed alone", (name) => {
  const [example] = codeBlocks(`packages/${name}/README.md`, "ts");
  const [importLine, names, from] = /import (\{.*\}) from (".*");/.exec(example);
  const wrapped = (code) => `void (async () => {${code.replace(importLine, "")}})();`;
  const javaScript = example.replace(/<\{.*\}>/, "");
  // The last lines fail to compile if the types have decayed to `any`.
  const typeScript = `${importLine} declare const console: { log(value: unknown): void };
    ${wrapped(`${example}\n// @ts-expect-error\nconst wrong: number = token;`)}`;
  let cwd = "";

  beforeAll(async () => {
    cwd = await install([tarball("core-crypto"), tarball(name)], {
      "esm.mjs": javaScript,
      "common.cjs": `const ${names} = require(${from}); ${wrapped(javaScript)}`,
      "esm.mts": typeScript,
      "common.cts": typeScript,
      "tsconfig.json": JSON.stringify({ compilerOptions }),
    });
  });

  test.each(["esm.mjs", "common.cjs"])("runs its README's example from %s", async (file) => {
    // The flag shows that CommonJS needs no `require` of an ES module, which Jest and others lack.
    const output = await succeed(process.execPath, ["--no-experimental-require-module", file], {
      cwd,
      env: userEnv,
    });
    expect(output).toMatch(promisedOutput(example));
  });

  test("compiles as strict TypeScript, with neither Node's types nor the DOM's", async () => {
    expect(await succeed(`${root}node_modules/.bin/tsc`, [], { cwd })).toBe("");
  });

  test("brings nothing of the other formats", () => {
    const installed = readdirSync(`${cwd}/node_modules`).filter((entry) => !entry.startsWith("."));
    expect(installed).toEqual(["@noble", "@tokenport"]);
    expect(readdirSync(`${cwd}/node_modules/@noble`)).toEqual(
      name === "authlink" ? ["curves", "hashes"] : ["hashes"],
    );
  });

  if (!(name in LIMITS)) return;
  test(`bundles for a browser in at most ${LIMITS[name]} bytes`, async () => {
    const stdin = { contents: `export * from ${from}`, resolveDir: cwd };
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      platform: "browser",
      write: false,
    });
    const size = gzipSync(outputFiles[0].contents).length;
    console.log(`${name}: ${size} bytes, minified and gzipped`);
    expect(size).toBeLessThanOrEqual(LIMITS[name]);
  });
});

test("a result narrows under strict, and its code can be read without it", async () => {
  const cwd = await install(["core-crypto", "south"].map(tarball), {
    "main.ts": `import { createSouth } from "@tokenport/south";
      const result = createSouth({ keys: [] }).tryVerify("");
      const shown: string = result.ok ? result.payload : result.code;
      const reason: string = !result.ok ? result.message : "";
      const code: string = "code" in result ? result.code : "";
      // @ts-expect-error
      result.payload;`,
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...compilerOptions, exactOptionalPropertyTypes: false },
    }),
  });
  for (const strict of ["true", "false"])
    expect(await succeed(`${root}node_modules/.bin/tsc`, ["--strict", strict], { cwd })).toBe("");
});

test("uua takes a short salt from CommonJS", async () => {
  const cwd = await install(["core-crypto", "uua"].map(tarball));
  const program = `const { createUua, generateKey } = require("@tokenport/uua");
    generateKey().then((key) => createUua({ keys: [{ ...key, salt: "xyz456" }] })).then((uua) => console.log(typeof uua.sign))`;
  expect(
    await succeed(process.execPath, ["--no-experimental-require-module", "-e", program], {
      cwd,
      env: userEnv,
    }),
  ).toBe("function\n");
});

test("the middleware needs neither Express nor Hono", async () => {
  const cwd = await install(["core-crypto", "http"].map(tarball));
  const program = 'console.log(typeof require("@tokenport/http").authenticate)';
  expect(await succeed(process.execPath, ["-e", program], { cwd, env: userEnv })).toBe("function\n");
  expect(readdirSync(`${cwd}/node_modules`)).not.toContain("express");
});
