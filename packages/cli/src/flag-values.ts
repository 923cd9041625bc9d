// Readers for the values of flags. Each throws a `TypeError` that completes "--flag …".
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseRfc3339, toBase64 } from "@tokenport/core-crypto";
import { isStandardInput, readStandardInput } from "./input.js";

export function integer(text: string): number | bigint {
  if (!/^\d+$/.test(text)) throw new TypeError("must be a whole number");
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

/** Any RFC 3339 time, brought to the one spelling that core-crypto reads. */
export function time(text: string): number {
  const upper = text.toUpperCase().replace(" ", "T");
  const instant = parseRfc3339(upper.replace(/(\.\d*[1-9])0*|\.0+/, "$1").replace(/[+-]00:00$/, "Z"));
  if (!instant) throw new TypeError("must be an RFC 3339 time, such as 2025-06-01T12:00:00Z");
  return instant.ms;
}

/** A function or schema cannot be written on a command line, so it comes from a module. */
export class ModuleExport {
  private address?: Promise<string>;

  constructor(readonly path: string) {}

  private async locate(): Promise<string> {
    if (!isStandardInput(this.path)) return pathToFileURL(resolve(this.path)).href;
    return `data:text/javascript;base64,${toBase64(await readStandardInput("module"))}`;
  }

  async load(): Promise<unknown> {
    this.address ??= this.locate();
    const module = await import(await this.address).catch((error: NodeJS.ErrnoException) => {
      throw new TypeError(`cannot load ${this.path} (${error.code ?? error.name})`);
    });
    if (module.default === undefined) throw new TypeError(`${this.path} has no default export`);
    return module.default;
  }
}
