// On a registry or in node_modules, a link into the repository leads nowhere. So a published README carries the
// pages of the manual that its users need, and its other links become words.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const CODE_BLOCK = /(^```.*?^```$)/ms;
/** The first alternative passes over inline code, where Go's `New[T](key)` is no link. */
const LINK = /`[^`\n]*`|\[((?:`[^`\n]*`|[^[\]`])+)\]\(([^)#:]*)(?:#([^)]*))?\)/g;
const HEADING = /^(#+) (.*)/gm;

const frameworks = readdirSync("docs/frameworks").map((file) => `frameworks/${file}`);
const FOR_A_FORMAT = ["interface.md", "errors.md", "keys.md"];

/** The pages of docs/ for each package that is not a format. */
const MANUALS = {
  cli: ["command.md", "inspector.md", "conform.md", "formats.md"],
  "core-crypto": [],
  http: [...frameworks, "recipes.md", "forms.md"],
  revocation: ["revocation.md", "stores.md"],
  sessions: [],
  "uua-server": [],
};

const read = (page) => readFileSync(page, "utf8");
const proseOf = (page) =>
  read(page)
    .split(CODE_BLOCK)
    .filter((_part, i) => i % 2 === 0)
    .join("");
const resolve = (page, path) => (path ? posix.join(posix.dirname(page), path) : page);

/** Gives a heading's anchor as GitHub and npm do: a repeated one gets a number. */
function anchorMaker() {
  const counts = new Map();
  return (title) => {
    const anchor = title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
    const count = counts.get(anchor) ?? 0;
    counts.set(anchor, count + 1);
    return count === 0 ? anchor : `${anchor}-${count}`;
  };
}

/** Maps "page#anchor" to that heading's anchor in the joined text. "page#" is the page's title. */
function joinedAnchors(pages) {
  const anchors = new Map();
  const inWhole = anchorMaker();
  for (const page of pages) {
    const inPage = anchorMaker();
    for (const [, level, title] of proseOf(page).matchAll(HEADING)) {
      const anchor = inWhole(title);
      anchors.set(`${page}#${inPage(title)}`, anchor);
      if (level === "#") anchors.set(`${page}#`, anchor);
    }
  }
  return anchors;
}

function whereToFind(target) {
  const [, name] = /^packages\/([\w-]+)\/README\.md$/.exec(target) ?? [];
  return name ? `the README of \`@tokenport/${name}\`` : `\`${target}\` in tokenport's source`;
}

export function standaloneReadme(name) {
  const readme = `packages/${name}/README.md`;
  const pages = [readme, ...(MANUALS[name] ?? FOR_A_FORMAT).map((page) => `docs/${page}`)];
  const anchors = joinedAnchors(pages);

  function rewrite(page, prose) {
    const linked = prose.replace(/^!\[.*\)\n+/gm, "").replace(LINK, (code, text, path, anchor = "") => {
      if (text === undefined) return code;
      const target = resolve(page, path);
      const joined = anchors.get(`${target}#${anchor}`);
      return joined ? `[${text}](#${joined})` : `${text} (see ${whereToFind(target)})`;
    });
    return page === readme ? linked : linked.replace(HEADING, "#$1 $2");
  }

  return pages
    .map((page) =>
      read(page)
        .split(CODE_BLOCK)
        .map((part, i) => (i % 2 === 0 ? rewrite(page, part) : part))
        .join(""),
    )
    .join("\n");
}
