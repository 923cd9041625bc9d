// The programs of each release still compile and run. They make their own assertions.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { folderWith, run, succeed } from "../../support/processes.js";
import { startRedis } from "../../support/redis.js";
import { latestOf } from "../../support/versions.js";
import { install, userEnv } from "../packages/tarballs.js";
import manifest from "./package.json" with { type: "json" };
import { frozen, releases, tarballs } from "./releases.js";

const SLOW = 600_000;
const compilerOptions = {
  strict: true,
  module: "node16",
  target: "es2022",
  types: ["node"],
  // As in a new project. Next.js's own declarations do not compile without it.
  skipLibCheck: true,
  rootDir: ".",
  outDir: "out",
};

let [project, redis, env] = [];

beforeAll(async () => {
  project = await install([...tarballs, ...latestOf(manifest)], { "package.json": JSON.stringify(manifest) });
  redis = await startRedis();
  env = {
    PATH: `${project}/node_modules/.bin:${userEnv.PATH}`,
    HOME: folderWith(),
    REDIS_URL: redis.url,
    NEXT_TELEMETRY_DISABLED: "1",
  };
}, SLOW);

afterAll(() => redis?.kill());

/** Compiles a folder of the project into its out/, and gives the compiler's complaints. */
async function compile(folder, exclude = []) {
  const cwd = `${project}/${folder}`;
  writeFileSync(`${cwd}/tsconfig.json`, JSON.stringify({ compilerOptions, exclude }));
  const { status, stdout, stderr } = await run("tsc", [], { cwd, env });
  expect(status === 0, stdout + stderr).toBe(stdout === "");
  return stdout;
}

function execute(folder, source) {
  return succeed(process.execPath, [source.replace(/ts$/, "js")], { cwd: `${project}/${folder}/out`, env });
}

describe.each(releases)("the programs of %s", { timeout: SLOW }, (release) => {
  let complaints = "";
  beforeAll(async () => {
    cpSync(`${frozen}/${release}`, `${project}/${release}`, { recursive: true });
    complaints = await compile(release, ["retyped"]);
  }, SLOW);

  test("compile under strict", () => expect(complaints).toBe(""));

  const programs = readdirSync(`${frozen}/${release}`).filter((name) => /\.c?ts$/.test(name));
  test.each(programs)("%s runs", (name) => execute(release, name));
});

describe("a program that a change of type stopped from compiling", { timeout: SLOW }, () => {
  const retyped = `${frozen}/0178fd4/retyped`;
  // In the order of their steps on the page.
  const names = ["logout.ts", "max-age.ts", "lazy-options.ts"];
  const steps = codeBlocks("docs/upgrading.md", "diff");

  /** Replaces the lines that a step removes by those that it adds. */
  function upgrade(code, step) {
    const lines = (marks) => step.match(new RegExp(`(?<=^[${marks}]).*\n`, "gm")).join("");
    const withoutComments = code.replace(/^ *\/\/.*\n/gm, "");
    expect(withoutComments).toContain(lines("- "));
    return withoutComments.replace(lines("- "), lines("+ "));
  }

  let complaints = "";
  beforeAll(async () => {
    mkdirSync(`${project}/retyped`);
    for (const [index, name] of names.entries()) {
      const code = readFileSync(`${retyped}/${name}`, "utf8");
      writeFileSync(`${project}/retyped/old-${name}`, code);
      writeFileSync(`${project}/retyped/upgraded-${name}`, upgrade(code, steps[index]));
    }
    complaints = await compile("retyped");
  }, SLOW);

  test.each(names)("%s still runs, and compiles after its upgrade step", async (name) => {
    expect(complaints).toContain(`old-${name}(`);
    expect(complaints).not.toContain(`upgraded-${name}(`);
    await execute("retyped", `old-${name}`);
    await execute("retyped", `upgraded-${name}`);
  });
});
