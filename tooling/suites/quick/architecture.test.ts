// The import rules that docs/architecture.md states.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { COMMON_SETTINGS, FORMATS, targetsOf } from "../../../packages/inspector/src/index.js";
import { readPage } from "../../support/docs.js";
import { formats } from "../../support/formats.js";
import { root } from "../../support/processes.js";
import { readVectors } from "../../support/vectors/files.js";

/** Each source file of a package, with what it imports. A file of the same package is given by its path in src/. */
function importsOf(name) {
  const src = `${root}packages/${name}/src`;
  const files = readdirSync(src, { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file));
  const resolve = (file, target) =>
    target.startsWith(".") ? `./${posix.join(posix.dirname(file), target).replace(/\.js$/, ".ts")}` : target;
  return new Map(
    files.map((file) => [
      `./${file}`,
      ts
        .preProcessFile(readFileSync(`${src}/${file}`, "utf8"))
        .importedFiles.map(({ fileName }) => resolve(file, fileName)),
    ]),
  );
}

const packages = new Map(readdirSync(`${root}packages`).map((name) => [name, importsOf(name)]));

function forbidden(name, isAllowed) {
  const edges = [...packages.get(name)].flatMap(([file, targets]) => targets.map((target) => [file, target]));
  expect(edges).not.toEqual([]);
  return edges.filter(([file, target]) => !isAllowed(target, file)).map((edge) => edge.join(" imports "));
}

/** The rows of the page's table with this first heading, as the names in each row's first and last cells. */
function rules(heading) {
  const [, table] = new RegExp(`^\\| ${heading} \\|.*\\n.*\\n((?:\\|.*\\n)+)`, "m").exec(
    readPage("docs/architecture.md"),
  );
  const names = (cell) => [
    ...(/(each|any) format/.test(cell) ? Object.keys(formats) : []),
    ...[...cell.matchAll(/`([\w-]+)\/?`/g)].map(([, name]) => name),
  ];
  const rows = table
    .trim()
    .split("\n")
    .map((row) => row.split("|").slice(1, -1));
  return new Map(rows.flatMap((cells) => names(cells[0]).map((name) => [name, names(cells.at(-1))])));
}

describe.each([...packages.keys()])("%s", (name) => {
  test("imports only the packages that the page allows it", () => {
    const allowed = rules("package").get(name);
    expect(allowed).toBeDefined();
    const isAllowed = (target) =>
      !target.startsWith("./../../") &&
      (!target.startsWith("@tokenport/") || allowed.includes(target.split("/")[1]));
    expect(forbidden(name, isAllowed)).toEqual([]);
  });

  test("has no circle of imports", () => {
    const files = packages.get(name);
    const cleared = new Set();
    function visit(file, path) {
      expect(path, `a circle through ${file}`).not.toContain(file);
      if (cleared.has(file)) return;
      for (const target of files.get(file) ?? []) visit(target, [...path, file]);
      cleared.add(file);
    }
    for (const file of files.keys()) visit(file, []);
  });
});

test("each folder of core-crypto imports only those that the page allows it", () => {
  const folders = rules("folder of core-crypto");
  const folderOf = (path) => (path.startsWith("#platform/") ? "platform" : path.split("/")[1]);
  const isAllowed = (target, file) =>
    /^[.#]/.test(target)
      ? file === "./index.ts" || [folderOf(file), ...folders.get(folderOf(file))].includes(folderOf(target))
      : file.startsWith(target.startsWith("node:") ? "./platform/node/" : "./platform/portable/");
  expect(forbidden("core-crypto", isAllowed)).toEqual([]);
});

test("the rest of core-crypto reaches a platform only through #platform, and portable/ never reaches node/", () => {
  const platformOf = (path) => /^\.\/platform\/(\w+)\//.exec(path)?.[1];
  const isAllowed = (target, file) =>
    platformOf(file) === "node" || [undefined, platformOf(file)].includes(platformOf(target));
  expect(forbidden("core-crypto", isAllowed)).toEqual([]);
});

test.each([...Object.keys(formats), "revocation", "sessions", "inspector", "page"])(
  "%s imports nothing of Node's",
  (name) => {
    expect(forbidden(name, (target) => !target.startsWith("node:"))).toEqual([]);
  },
);

describe("a format is one description", () => {
  const leaves = (settings) => settings.flatMap(targetsOf).map((target) => target.split(".").at(-1));
  // Every format may have a lifetime, and "signature" is also plain English.
  const shared = [
    "ttl",
    "expiresAt",
    "signature",
    ...COMMON_SETTINGS.map(({ name }) => name),
    ...leaves(COMMON_SETTINGS),
  ];

  /** What would show that a file knows the format. An option that is one plain word counts only as an option. */
  function marksOf({ name, factory, settings, secondKey }) {
    const keys = readVectors(name).groups.flatMap(({ options }) => options.keys ?? []);
    const keyFields = keys.flatMap((key) =>
      key?.constructor === Object && !key.$hex ? Object.keys(key) : [],
    );
    const own = [
      ...settings.map(({ name }) => name),
      ...leaves(settings),
      ...keyFields,
      secondKey?.name ?? [],
    ];
    const words = [...new Set(own.flat())].filter((word) => !shared.includes(word));
    const patterns = words.map((word) =>
      /^[a-z]+$/.test(word)
        ? `(?:options|verify|extra)\\??\\.${word}|\\\\?\`${word}(?=\\\\?\`)`
        : word.replace("$", ""),
    );
    return new RegExp(
      `(?:${[factory, ...(shared.includes(name) ? [] : [name]), ...patterns].join("|")})\\b`,
      "g",
    );
  }

  const printer = ts.createPrinter({ removeComments: true });
  const sources = ["inspector", "cli", "page"].flatMap((name) =>
    [...packages.get(name).keys()].map((file) => {
      const text = readFileSync(`${root}packages/${name}/src/${file}`, "utf8");
      return [`${name}/${file.slice(2)}`, printer.printFile(ts.createSourceFile(file, text, 99))];
    }),
  );

  test.each(FORMATS)("only formats/ knows $name's names", (format) => {
    const marks = marksOf(format);
    const found = sources.flatMap(([file, code]) =>
      (code.match(marks) ?? []).map((mark) => `${file}: ${mark}`),
    );
    const isDescription = (line) => line.startsWith("inspector/formats/");
    expect(found.some(isDescription)).toBe(true);
    expect(found.filter((line) => !isDescription(line))).toEqual([]);
  });
});
