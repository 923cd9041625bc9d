import { isRecord, typeName } from "./types.js";

/** Refuses an option that is not known, since a misspelt `ttl` would otherwise mean no expiry. */
export function checkOptions(caller: string, options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  // A Date or a Map would pass for no options. The first test only spares the cost of the second.
  if (options?.constructor !== Object && !isRecord(options)) {
    throw new TypeError(
      `${caller} takes an object with ${known.join(", ") || "no options"}, not ${typeName(options)}`,
    );
  }
  for (const name in options as object) {
    if (!known.includes(name) && (options as Record<string, unknown>)[name] !== undefined) {
      const takes = known.join(", ") || "none";
      throw new TypeError(`${caller} has no option ${JSON.stringify(name)}; it takes ${takes}`);
    }
  }
}

export function readInteger(
  name: string,
  value: unknown,
  min: number,
  max = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new TypeError(`${name} must be a whole number ${range}`);
}

/** Takes nothing else for true or false: `""` and `"false"`, as from the environment, would mislead. */
export function readBoolean(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`${name} must be true or false, not ${typeName(value)}`);
}

/** Leaves out the fields that are `undefined`, so that spreading the rest over defaults erases none. */
export function definedOnly<T extends object>(options: T | undefined): Partial<T> {
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given) as Partial<T>;
}

export function readChoice<T>(name: string, value: unknown, choices: Readonly<Record<string, T>>): T {
  if (typeof value === "string" && Object.hasOwn(choices, value)) return choices[value] as T;
  throw new TypeError(`${name} must be one of: ${Object.keys(choices).join(", ")}`);
}

export function checkFunction(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== "function") {
    throw new TypeError(`${name} must be a function, not ${typeName(value)}`);
  }
}

/** Refuses what a user's function returned. If that is a promise, its unhandled rejection would end the process. */
export function refuseAnswer(answer: unknown, message: string): never {
  Promise.resolve(answer).catch(() => {});
  throw new TypeError(message);
}
