// Rehearses the release: a copy of the checkout is versioned, and published by the real scripts to a registry on loopback.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { codeBlocks, promisedOutput } from "../../support/docs.js";
import { formats } from "../../support/formats.js";
import { folderWith, root, run, succeed } from "../../support/processes.js";
import { startRegistry } from "./registry.js";
import { packageNames, userEnv } from "./tarballs.js";

const registry = await startRegistry();
afterAll(() => registry.stop());

const copy = folderWith();
const pnpm = `${root}node_modules/.bin/pnpm`;
// With the checkout's store, the copy's install downloads nothing.
const store = dirname((await succeed(pnpm, ["store", "path"], { cwd: root, env: userEnv })).trim());
const inCopy = { cwd: copy, env: { ...registry.env, npm_config_store_dir: store } };
const read = (path) => readFileSync(path, "utf8");
const manifestIn = (folder) => JSON.parse(read(`${folder}/package.json`));
const version = () => manifestIn(`${copy}/packages/south`).version;

async function commit() {
  await succeed("git", ["add", "--all"], inCopy);
  await succeed("git", ["commit", "--quiet", "--message", "Rehearse"], inCopy);
}

/** The copy's own `test:release` would rehearse again without end, so a command stands in for it. */
function replaceReleaseCheck(command) {
  const manifest = manifestIn(copy);
  manifest.scripts["test:release"] = command;
  writeFileSync(`${copy}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
}

beforeAll(async () => {
  const listed = await succeed("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: root,
  });
  // An .npmrc could name another registry, or hold a login.
  const files = listed
    .split("\0")
    .filter((file) => file && !file.endsWith(".npmrc") && existsSync(root + file));
  for (const file of files) cpSync(root + file, `${copy}/${file}`);
  for (const name of packageNames)
    expect(manifestIn(`${copy}/packages/${name}`).publishConfig).toBeUndefined();
  expect(await succeed("npm", ["config", "get", "registry"], inCopy)).toBe(`${registry.url}\n`);

  // So that there is something to release just after a release, too.
  writeFileSync(
    `${copy}/.changeset/rehearsal.md`,
    '---\n"@tokenport/core-crypto": patch\n---\n\nRehearse.\n',
  );
  writeFileSync(`${registry.env.HOME}/.gitconfig`, "[user]\nname = rehearsal\nemail = rehearsal@localhost\n");
  await succeed("git", ["init", "--quiet", "--initial-branch", "main"], inCopy);
  await commit();
  await succeed(pnpm, ["install", "--frozen-lockfile", "--ignore-scripts"], inCopy);
  const tooEarly = await run(process.execPath, ["tooling/release/publish.js"], inCopy);
  expect(tooEarly).toMatchObject({ status: 1, stderr: expect.stringContaining("release:version") });

  await succeed("npm", ["run", "release:version"], inCopy);
  replaceReleaseCheck("exit 7");
  expect((await run("npm", ["run", "release:publish"], inCopy)).status).toBe(7);
  expect((await fetch(`${registry.url}@tokenport/core-crypto`)).status).toBe(404);

  replaceReleaseCheck("exit 0");
  await commit();
  await succeed("npm", ["run", "release:publish"], inCopy);
  await succeed(process.execPath, ["tooling/pack.js"], inCopy);
}, 1_800_000);

async function installByName(name, files) {
  const user = { cwd: folderWith({ "package.json": "{}", ...files }), env: registry.env };
  await succeed("npm", ["install", "--no-audit", "--no-fund", `@tokenport/${name}`], user);
  return user;
}

async function unpack(input) {
  const cwd = folderWith();
  await succeed("tar", ["-xzf", "-"], { cwd, input });
  return `${cwd}/package`;
}

test("a format installs by its name alone, and runs its README's example", async () => {
  const [example] = codeBlocks("packages/south/README.md", "ts");
  const user = await installByName("south", { "main.mjs": example });
  expect(await succeed(process.execPath, ["main.mjs"], user)).toMatch(promisedOutput(example));
});

test("the command installs by its name, and runs every format", async () => {
  const user = await installByName("cli");
  const tokenport = (...args) => succeed(`${user.cwd}/node_modules/.bin/tokenport`, args, user);
  const { length } = Object.keys(formats);
  expect(await tokenport("demo")).toContain(`${length} of ${length}`);
  expect(await tokenport("--version")).toBe(`${version()}\n`);
});

test("the release is tagged, and publishing it again changes nothing", async () => {
  const ids = packageNames.map((name) => `@tokenport/${name}@${version()}`);
  const lines = (text) => text.trim().split("\n").sort();
  expect(lines(await succeed("git", ["tag"], inCopy))).toEqual(ids.sort());
  expect(lines(await succeed(process.execPath, ["tooling/release/publish.js"], inCopy))).toEqual(
    ids.map((id) => `${id} is published already`),
  );
});

describe.each(packageNames)("%s, as the registry serves it,", (name) => {
  let published = "";
  beforeAll(async () => {
    const { versions } = await (await fetch(`${registry.url}@tokenport/${name}`)).json();
    published = await unpack(
      new Uint8Array(await (await fetch(versions[version()].dist.tarball)).arrayBuffer()),
    );
  });

  test("is the tested tarball, except that our packages are its dependencies", async () => {
    const tested = await unpack(readFileSync(`${copy}/tarballs/tokenport-${name}-${version()}.tgz`));
    expect(await succeed("diff", ["-r", "-x", "package.json", published, tested])).toBe("");

    const [ours, theirs] = [published, tested].map(manifestIn);
    const needs = ({ dependencies, peerDependencies, peerDependenciesMeta: _meta, ...rest }) => ({
      ...rest,
      needs: { ...dependencies, ...peerDependencies },
    });
    expect(needs(ours)).toEqual(needs(theirs));
    const source = manifestIn(`${root}packages/${name}`);
    expect(Object.keys(ours.dependencies)).toEqual(Object.keys(source.dependencies));
    expect(ours.peerDependenciesMeta).toEqual(source.peerDependenciesMeta);
  });

  test("has the licence, and a changelog of its own", () => {
    expect(read(`${published}/LICENSE`)).toBe(read(`${root}LICENSE`));
    const changelog = read(`${published}/CHANGELOG.md`);
    expect(changelog).toContain(`# @tokenport/${name}\n\n## ${version()}\n`);
    // "signature" is also a plain word.
    const others = Object.keys(formats).filter(
      (format) => name in formats && ![name, "signature"].includes(format),
    );
    expect(others.filter((format) => changelog.includes(format))).toEqual([]);
  });
});
