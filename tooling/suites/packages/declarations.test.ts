// Under `declaration: true`, TypeScript must name the type of whatever a user exports, from what that user can import.
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { folderWith, root, succeed } from "../../support/processes.js";
import { minimumAge } from "../../support/versions.js";
import { packageNames, tarball, userEnv } from "./tarballs.js";

const manifestOf = (name) => JSON.parse(readFileSync(`${root}packages/${name}/package.json`, "utf8"));
const libraries = packageNames.filter((name) => name !== "core-crypto" && manifestOf(name).exports);
const entriesOf = (name) =>
  Object.keys(manifestOf(name).exports).map((path) => `@tokenport/${name}${path.slice(1)}`);

// Each makes an instance. `given` fits any parameter.
const SCHEMA = "schema: z.object({ user: z.string() })";
const INSTANCES = {
  signedstrings: ["createSignedStrings(given)"],
  signature: ["createSignature(given)", `createSignature({ keys: given, ${SCHEMA} })`],
  brief: ["createBrief(given)"],
  fst: ["createFst(given)"],
  "luci-tokens": ["createLuciTokens(given)"],
  south: ["createSouth(given)"],
  authlink: ["createAuthlink(given)"],
  uua: ["createUua(given)"],
  securecookie: [
    "createSecureCookie({ keys: given, name: given })",
    `createSecureCookie({ keys: given, name: given, ${SCHEMA} })`,
  ],
  sessions: [
    "createScsSessions({ store: given })",
    `createGorillaSessions({ keys: given, name: given, store: given, ${SCHEMA} })`,
  ],
};
const PRELUDE = 'import { z } from "zod"; declare const given: never;';

const OPTIONS = {
  strict: true,
  declaration: true,
  emitDeclarationOnly: true,
  skipLibCheck: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2022,
};
let cwd = "";

beforeAll(async () => {
  const tarballs = Object.fromEntries(
    packageNames.map((name) => [`@tokenport/${name}`, `file:${tarball(name)}`]),
  );
  // Makes our packages each other's ordinary dependencies, as in the registry, but from the tarballs.
  const hook = `exports.hooks = { readPackage(manifest) {
    for (const [name, file] of Object.entries(${JSON.stringify(tarballs)})) {
      if (!{ ...manifest.dependencies, ...manifest.peerDependencies }[name]) continue;
      delete manifest.peerDependencies?.[name];
      delete manifest.peerDependenciesMeta?.[name];
      manifest.dependencies[name] = file;
    }
    return manifest;
  } };`;
  const dependencies = {
    ...Object.fromEntries(libraries.map((name) => [`@tokenport/${name}`, `file:${tarball(name)}`])),
    "@types/express": "^5.0.0",
    "@types/node": "^20.19.0",
    hono: "^4.0.0",
    zod: "^4.0.0",
  };
  cwd = folderWith({ "package.json": JSON.stringify({ dependencies }), ".pnpmfile.cjs": hook });
  const pnpm = `${root}node_modules/pnpm/bin/pnpm.cjs`;
  const args = [pnpm, "install", "--prefer-offline", `--config.minimum-release-age=${minimumAge()}`];
  await succeed(process.execPath, args, { cwd, env: userEnv });
});

const host = ts.createCompilerHost(OPTIONS);
const [parse, parsed] = [host.getSourceFile, new Map()];
host.getSourceFile = (file, ...rest) => {
  if (!file.includes("node_modules")) return parse(file, ...rest);
  if (!parsed.has(file)) parsed.set(file, parse(file, ...rest));
  return parsed.get(file);
};

/** A program of its own, so that no other file's imports supply a name. */
function compile(code, extension = "mts") {
  const file = `${cwd}/main.${extension}`;
  writeFileSync(file, code);
  const program = ts.createProgram([file], { ...OPTIONS, types: [] }, host);
  const source = program.getSourceFile(file);
  const errors = [
    ...program.getSemanticDiagnostics(source),
    ...program.getDeclarationDiagnostics(source),
  ].map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
  return { errors, source, checker: program.getTypeChecker() };
}

/** Exports a value, its members, and what each method takes and gives, each written out by the compiler. */
const exporting = (name, value) => `export const ${name} = ${value};
  export const ${name}Members = members(${name});
  export const ${name}Results = results(${name});`;
const HELPERS = `declare function members<T>(value: T): { [K in keyof T]: [T[K]] };
  declare function results<T>(instance: T): {
  [K in keyof T]: T[K] extends (...args: infer Args) => infer Result ? [...Args, Awaited<Result>] : T[K] }[keyof T];`;

test("the app cannot import core-crypto, though the packages see its types", () => {
  const { errors } = compile(
    'import type { South } from "@tokenport/south"; export type T = South["traits"]["absent"];',
  );
  expect(errors).toEqual([expect.stringContaining("does not exist on type 'Traits'")]);
  expect(compile('export * from "@tokenport/core-crypto";').errors).toEqual([
    expect.stringContaining("Cannot find module"),
  ]);
});

test.each(libraries.flatMap(entriesOf))(
  "what each function of %s takes and gives can be exported",
  (entry) => {
    const importing = `import * as entry from "${entry}";`;
    const { source, checker } = compile(importing);
    const functions = checker
      .getTypeAtLocation(source.statements[0].importClause.namedBindings.name)
      .getProperties()
      .filter((symbol) => checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0);
    expect(functions).not.toEqual([]);
    const code = functions.map(
      ({ name }) => `declare const ${name}Args: Parameters<typeof entry.${name}>;
      declare const ${name}Made: Awaited<ReturnType<typeof entry.${name}>>;
      export const ${name}Given = members(${name}Args.at(0));
      ${exporting(name, `[${name}Made][0]`)}`,
    );
    for (const extension of ["mts", "cts"]) {
      const { errors } = compile([importing, HELPERS, ...code].join("\n"), extension);
      // Express's own Request is made of types from further packages, which are not ours to export.
      expect(
        errors.filter((error) => !/node_modules\/@types\/(qs|express-serve-static-core)/.test(error)),
      ).toEqual([]);
    }
  },
);

test.each(Object.entries(INSTANCES))(
  "%s can be exported with revocation, and behind each guard",
  (name, calls) => {
    const making = calls.map((call, i) => `const tokens${i} = await format.${call};`);
    function errorsOf(imports, wrap) {
      const exported = calls.map((_, i) => exporting(`made${i}`, wrap(`tokens${i}`)));
      const format = `import * as format from "@tokenport/${name}";`;
      return compile([format, imports, PRELUDE, HELPERS, ...making, ...exported].join("\n")).errors;
    }
    expect(errorsOf("", (tokens) => tokens)).toEqual([]);
    expect(
      errorsOf(
        'import { withRevocation } from "@tokenport/revocation";',
        (tokens) => `withRevocation(${tokens}, { store: given })`,
      ),
    ).toEqual([]);
    for (const entry of entriesOf("http"))
      expect(
        errorsOf(
          `import { tokenAuth } from "${entry}";`,
          (tokens) => `tokenAuth(() => ({ tokens: ${tokens}, from: "bearer" }))`,
        ),
        entry,
      ).toEqual([]);
  },
);
