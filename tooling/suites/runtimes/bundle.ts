import { type BuildOptions, build } from "esbuild";
import { formats } from "../../support/formats.js";
import { root } from "../../support/processes.js";
import { readAllVectors } from "../../support/vectors/files.js";

/** Bundles a program whose imports are relative to this folder of tooling/. */
export async function bundle(folder: string, contents: string, options: BuildOptions): Promise<string> {
  const stdin = { contents, resolveDir: `${root}tooling/${folder}` };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", ...options, write: false });
  return outputFiles[0]?.text ?? "";
}

/** Bundles a program that may call `runSuite`, with the vectors inside it. */
export function bundleSuite(main: string, options: BuildOptions): Promise<string> {
  const VECTORS = JSON.stringify(JSON.stringify(Object.keys(formats).map((name) => readAllVectors(name))));
  return bundle("suites/runtimes", `import { runSuite } from "./suite.js"; ${main}`, {
    define: { VECTORS },
    ...options,
  });
}
