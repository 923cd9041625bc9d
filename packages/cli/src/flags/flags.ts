// A format's settings as flags, and the flags that only the command has.
import { readChoice } from "@tokenport/core-crypto";
import {
  appliesTo,
  COMMON_SETTINGS,
  type Format,
  nameSettings,
  Secret,
  type SecretEncoding,
  type Setting,
} from "@tokenport/inspector";
import { readModule } from "../input/module.js";

/** What the command's own flags set. */
export interface Sources {
  /** In the order given: a secret, or the path of a file that holds one. */
  keys?: (Secret | string)[];
  secondKeys?: (Secret | string)[];
  keyFileEncoding?: SecretEncoding | "exact";
  config?: string;
}

function keyFlag(name: string, value: string, help: string, encoding?: SecretEncoding): Setting {
  return {
    name,
    value,
    help,
    sets: "extra.keys",
    many: true,
    read: encoding && ((text) => Secret.of(text, encoding)),
  };
}

const SOURCE_FLAGS: Setting[] = [
  keyFlag("key-file", "file", "a key in a file; the first key signs, and all verify"),
  {
    name: "key-file-encoding",
    value: "name",
    sets: "extra.keyFileEncoding",
    help: "text (the default), hex, base64 or exact",
    read: (name) => readChoice("", name, { text: name, hex: name, base64: name, exact: name }),
  },
  keyFlag("key", "text", "a key as text", "text"),
  keyFlag("key-hex", "hex", "a key in hex", "hex"),
  keyFlag("key-base64", "base64", "a key in base64, of either alphabet", "base64"),
  {
    name: "config",
    value: "file",
    sets: "extra.config",
    help: "the factory's options as JSON; flags override them",
  },
];

/** The same ways to give the secret that stands beside each key. */
function secondKeyFlags({ secondKey }: Format): Setting[] {
  if (!secondKey) return [];
  const { name } = secondKey;
  const noun = `a ${name.replaceAll("-", " ")}`;
  return [
    keyFlag(`${name}-file`, "file", `${noun} in a file; one for each key, in the same order`),
    keyFlag(name, "text", `${noun} as text, or "" for a key that has none`, "text"),
    keyFlag(`${name}-hex`, "hex", `${noun} in hex`, "hex"),
    keyFlag(`${name}-base64`, "base64", `${noun} in base64`, "base64"),
  ].map((flag) => ({ ...flag, sets: "extra.secondKeys" }));
}

export function flagsFor(side: "sign" | "verify", format: Format): Setting[] {
  const own = format.settings
    .filter((setting) => appliesTo(side, setting))
    .map((setting) => (setting.value === "module" ? { ...setting, read: readModule } : setting));
  const common = COMMON_SETTINGS.filter(({ name }) => !own.some((setting) => setting.name === name));
  return [...own, ...SOURCE_FLAGS, ...secondKeyFlags(format), ...common];
}

/** The flags that name existing keys. */
export function keyFlagsFor(format: Format): Setting[] {
  return [...format.settings.filter(({ secret }) => secret), ...SOURCE_FLAGS];
}

/** As commander spells a flag, such as `--ttl <duration>`. */
export function usageOf({ name, alias, value }: Setting): string {
  return `--${name}${alias ? `, --${alias}` : ""}${value ? ` <${value}>` : ""}`;
}

export function helpOf({ help, many, choices = [] }: Setting): string {
  const list = choices.every((choice) => help.includes(choice)) ? "" : `: ${choices.join(", ")}`;
  return inFlagTerms(`${help}${list}${many ? " (repeatable)" : ""}`);
}

export function inFlagTerms(message: string): string {
  return nameSettings(message, (name) => `--${name}`);
}
