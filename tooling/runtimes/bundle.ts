import { type BuildOptions, build } from "esbuild";
import { formats } from "../formats.js";
import { root } from "../testing/processes.js";
import { readVectors } from "../vectors/files.js";

/** Bundles a program that may call `runSuite`, with the vectors inside it. */
export async function bundleSuite(main: string, options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    stdin: {
      contents: `import { runSuite } from "./suite.js"; ${main}`,
      resolveDir: `${root}tooling/runtimes`,
    },
    define: {
      VECTORS: JSON.stringify(JSON.stringify(Object.keys(formats).map((name) => readVectors(name)))),
    },
    bundle: true,
    format: "esm",
    ...options,
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}
