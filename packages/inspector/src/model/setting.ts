// A setting is one thing that a user can say of a format: a flag of the command, and a field of the page.
// In a message, a setting's name stands in backticks, for each of them to spell in its own way.
import { parseRfc3339 } from "@tokenport/core-crypto";
import type { SecretEncoding } from "./secret.js";
import type { AnyTypes, Types } from "./types.js";

type Group = "options" | "sign" | "verify" | "extra";
type Target<T extends Types> = { [G in Group]: `${G}.${keyof T[G] & string}${"" | `.${string}`}` }[Group];

export interface Setting<T extends Types = AnyTypes> {
  /** In lower case with dashes, such as `time-zone`. */
  name: string;
  alias?: string;
  /** What kind of value it takes, such as `duration`. Without one it is a switch, which sets `false` if named `no-…`. */
  value?: string;
  help: string;
  /** Every value that it takes, with the default first. */
  choices?: readonly string[];
  /** For the page, where the name would not do. */
  label?: string;
  /** The page has no use for it. */
  commandOnly?: true;
  /** Most users need it, so the page does not fold it away. */
  common?: true;
  /** It changes what a token shows without a key, so `inspect` takes it too. */
  forReading?: true;
  /** Where the value goes in a `Setup`. */
  sets: Target<T> | Target<T>[];
  /** Set where `sets` does not show that only `sign` takes it. */
  signOnly?: true;
  /** It only changes the set-up that `explain` prints. */
  explainOnly?: true;
  /** It may be repeated, and its values make a list. */
  many?: true;
  /** The value is a secret in this encoding, and is never shown. */
  secret?: SecretEncoding;
  /** With it, `sign` takes no payload. */
  replacesPayload?: true;
  /** Throws a `TypeError` that completes "<name> …". The value `module` is read by whoever can load one. */
  read?(text: string): unknown;
}

export function targetsOf({ sets }: Setting): string[] {
  return [sets].flat();
}

export function appliesTo(side: "sign" | "verify", setting: Setting): boolean {
  if (setting.signOnly) return side === "sign";
  if (setting.explainOnly) return side === "verify";
  return targetsOf(setting).some((target) => !target.startsWith(side === "sign" ? "verify." : "sign."));
}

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

export const CLOCK: Setting = {
  name: "at",
  label: "Clock",
  value: "time",
  sets: "extra.at",
  help: "set the clock (RFC 3339)",
  read: time,
};

/** The settings of every format. */
export const COMMON_SETTINGS: Setting[] = [
  CLOCK,
  {
    name: "clock-tolerance",
    value: "duration",
    sets: "options.clockTolerance",
    help: "widens every time check",
  },
  {
    name: "max-token-length",
    value: "length",
    sets: "options.maxTokenLength",
    help: "default 1048576",
    commandOnly: true,
    read: integer,
  },
];

/** Spells the settings that one of our own messages names. */
export function nameSettings(message: string, spell: (name: string) => string): string {
  return message.replace(/`([a-z\d-]+)`/g, (_, name) => spell(name));
}

/** To a programmer, an option that was left out is `undefined`. */
const MISSING: [RegExp, string] = [/ must be .*, not undefined$/, " is required"];

/** Rewords a library's `TypeError`, which names options, to name the settings behind them. */
export function inSettingTerms(
  message: string,
  settings: Setting[],
  rewordings: [RegExp, string][] = [],
): string {
  // A plain word is an option only where the grammar shows it.
  const option =
    /(?<![\w"`-])(?:[a-z]+\.\w+|[a-z]+[A-Z]\w+|ttl|[a-z]+(?= must))\b|\{ [a-z]+ \}|^[a-z]+(?= is )/g;
  const named = message.replace(option, (found) => {
    const ending = `.${found.replace(/[{ }]/g, "")}`;
    const setting = settings.find((setting) =>
      targetsOf(setting).some((target) => target.endsWith(ending) && !target.startsWith("extra")),
    );
    return setting ? `\`${setting.name}\`` : found;
  });
  return [...rewordings, MISSING].reduce(
    (text, [pattern, replacement]) => text.replace(pattern, replacement),
    named,
  );
}
