import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { toBase64 } from "@tokenport/core-crypto";
import { Expression, toJson } from "@tokenport/inspector";
import { isStandardInput, readStandardInput } from "./files.js";

async function importDefault(path: string): Promise<unknown> {
  const address = isStandardInput(path)
    ? `data:text/javascript;base64,${toBase64(await readStandardInput("module"))}`
    : pathToFileURL(resolve(path)).href;
  const module = await import(address).catch((error: NodeJS.ErrnoException) => {
    throw new TypeError(`cannot load ${path} (${error.code ?? error.name})`);
  });
  if (module.default === undefined) throw new TypeError(`${path} has no default export`);
  return module.default;
}

/** A function or schema cannot be written on a command line, so it is the default export of a module. */
export function readModule(path: string): Expression {
  let value: Promise<unknown> | undefined;
  // Without the dot, JavaScript would take a file's name for a package's.
  const specifier = isAbsolute(path) || /^\.\.?\//.test(path) ? path : `./${path}`;
  return new Expression(
    `(await import(${toJson(specifier)})).default`,
    () => (value ??= importDefault(path)),
  );
}
