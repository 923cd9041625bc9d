// `npm run tarballs`: packs every published package into tarballs/, for an install without a registry.
import { execSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { isOurs, stage } from "./release/stage.js";

/**
 * The one difference from what is published. pnpm and Yarn look a dependency up in the registry even when its
 * tarball is installed beside it, and a stranger could own our names there. An optional peer is never looked up.
 */
function withOptionalPeers(manifest) {
  for (const name of Object.keys(manifest.dependencies ?? {}).filter(isOurs)) {
    manifest.peerDependencies = { ...manifest.peerDependencies, [name]: manifest.dependencies[name] };
    manifest.peerDependenciesMeta = { ...manifest.peerDependenciesMeta, [name]: { optional: true } };
    delete manifest.dependencies[name];
  }
  return manifest;
}

// The README's lines name a tarball by a pattern, which one of an older version would match too.
rmSync("tarballs", { recursive: true, force: true });
mkdirSync("tarballs");
const folders = stage(withOptionalPeers).map(({ folder }) => `"${folder}"`);
execSync(`npm pack --loglevel error --pack-destination tarballs ${folders.join(" ")}`, {
  stdio: ["ignore", "ignore", "inherit"],
});
