// `npm run tarballs`: packs every published package into tarballs/, for an install without a registry.
import { execSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";

const filters = readdirSync("packages")
  .map((folder) => JSON.parse(readFileSync(`packages/${folder}/package.json`, "utf8")))
  .flatMap((manifest) => (manifest.private ? [] : `--filter ${manifest.name}`));

// The README's lines name a tarball by a pattern, which one of an older version would match too.
rmSync("tarballs", { recursive: true, force: true });
execSync(`pnpm --silent ${filters.join(" ")} pack --pack-destination tarballs`, {
  stdio: ["ignore", "ignore", "inherit"],
  env: { ...process.env, npm_config_pnpmfile: resolve("tooling/config/local-tarballs.cjs") },
});
