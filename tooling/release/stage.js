// Lays each package out as its users get it. `npm run tarballs` packs these folders, and `release:publish` publishes them.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { standaloneReadme } from "./readme.js";

export const isOurs = (name) => name.startsWith("@tokenport/");

function publishedManifest({ scripts: _scripts, devDependencies: _devDependencies, ...manifest }) {
  // All packages share one version.
  for (const name of Object.keys(manifest.dependencies ?? {}).filter(isOurs))
    manifest.dependencies[name] = `^${manifest.version}`;
  return { ...manifest, files: [...manifest.files, "CHANGELOG.md"] };
}

/** Each package's folder and manifest, after those that it depends on. */
function inOrderOfNeed() {
  const ordered = new Map();
  function add(name) {
    const manifest = JSON.parse(readFileSync(`packages/${name}/package.json`, "utf8"));
    for (const needed of Object.keys(manifest.dependencies ?? {}).filter(isOurs)) add(needed.split("/")[1]);
    if (!manifest.private) ordered.set(name, manifest);
  }
  for (const name of readdirSync("packages")) add(name);
  return [...ordered];
}

/** Writes a folder for each package, which lasts as long as this process. `adapt` may change its manifest. */
export function stage(adapt = (manifest) => manifest) {
  const target = mkdtempSync(`${tmpdir()}/tokenport-`);
  process.on("exit", () => rmSync(target, { recursive: true }));
  return inOrderOfNeed().map(([name, source]) => {
    const folder = `${target}/${name}`;
    const manifest = adapt(publishedManifest(source));
    mkdirSync(folder);
    for (const file of source.files)
      cpSync(`packages/${name}/${file}`, `${folder}/${file}`, { recursive: true });
    // There is none before the first release.
    const changelog = `packages/${name}/CHANGELOG.md`;
    if (existsSync(changelog)) cpSync(changelog, `${folder}/CHANGELOG.md`);
    cpSync("LICENSE", `${folder}/LICENSE`);
    writeFileSync(`${folder}/README.md`, standaloneReadme(name));
    writeFileSync(`${folder}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
    return { folder, id: `${manifest.name}@${manifest.version}` };
  });
}
