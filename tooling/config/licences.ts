import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

/** The name and licence of each installed package that has a file among these. */
export function licencesOf(files: string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship`);
    return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
  });
  return notices.sort().join("\n\n");
}

/** Ships the licences of whatever a build bundles, beside its output. */
export const shipLicences: Plugin = {
  name: "ship-licences",
  setup({ initialOptions, onEnd }) {
    initialOptions.metafile = true;
    onEnd(({ metafile }) => {
      const text = licencesOf(Object.keys(metafile?.inputs ?? {}));
      const { outdir = "dist" } = initialOptions;
      if (!text) return;
      mkdirSync(outdir, { recursive: true });
      // With "LICENSE" in its name, pnpm would take it for our own licence and leave that out.
      writeFileSync(`${outdir}/THIRD-PARTY-NOTICES`, text);
    });
  },
};
