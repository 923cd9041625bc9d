/** A mistake in the configuration. Its message is one line that says where, and never holds a secret. */
export class ConfigError extends Error {}

/** A value with its origin, such as `uua.yaml: pass` or `--pass`. */
export interface Entry {
  value: unknown;
  origin: string;
}

/** An empty value is the same as none. */
export function filled(entry: Entry | undefined): Entry | undefined {
  return (entry?.value ?? "") === "" ? undefined : entry;
}

export function refuse({ origin }: Pick<Entry, "origin">, fault: string): never {
  throw new ConfigError(`${origin}: ${fault}`);
}

/** A system error's code. Its message would repeat the path, which may be a key given in the wrong place. */
export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "unknown error";
}
