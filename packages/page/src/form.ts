// What the user has typed, as plain data that can be sent to the worker, and the set-up that it means.
import {
  appliesTo,
  COMMON_SETTINGS,
  collect,
  type Format,
  formatNamed,
  type Given,
  inSettingTerms,
  makeSetup,
  nameSettings,
  Secret,
  type SecretEncoding,
  type Setting,
  type Setup,
} from "@tokenport/inspector";

export interface Entry {
  text: string;
  /** Counts only for a secret. */
  encoding?: SecretEncoding | undefined;
}

export interface KeyEntry extends Entry {
  /** The secret beside it, in a format that has one. */
  second?: Entry | undefined;
}

/** Fields that are empty are left out. */
export interface Form {
  format: string;
  keys: KeyEntry[];
  settings: Record<string, Entry>;
}

/** A token that Go made, with a time at which it is valid, and its key and options. */
export interface Sample {
  token: string;
  clock: string;
  form: Form;
}

const ACRONYMS = /\b(?:ttl|id|uri|aes|mac|rsa)\b/g;

export function capitalise(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

export function labelOf({ label, name }: Pick<Setting, "label" | "name">): string {
  return label ?? capitalise(name.replaceAll("-", " ").replace(ACRONYMS, (word) => word.toUpperCase()));
}

const settingsOf = (format: Format | undefined): Setting[] => [
  ...(format?.settings ?? []),
  ...COMMON_SETTINGS,
];

/** Names settings by their labels. */
export function inLabelTerms(message: string, format: Format | undefined): string {
  return nameSettings(message, (name) => {
    const setting = settingsOf(format).find((setting) => setting.name === name);
    return setting?.commandOnly ? `the command’s --${name}` : `“${labelOf(setting ?? { name })}”`;
  });
}

/** Names a library's options by the labels of their fields. */
export function inPageTerms(message: string, format: Format | undefined): string {
  return inLabelTerms(inSettingTerms(message, settingsOf(format), format?.rewordings), format);
}

/** Rewords what a library says to a programmer. */
export function describeRefusal(message: string, format: Format | undefined): string {
  return inPageTerms(message, format)
    .replace(/keys\[(\d+)\](?:\.(\w+))?/g, (_, index, field) => {
      const [number, noun] = [index === "0" ? "" : ` ${Number(index) + 1}`, format?.keyFields?.[field]];
      return noun ? noun + number : `key${number}${field ? `’s ${field}` : ""}`;
    })
    .replace("use fromHex", "set “Read as” to hex")
    .replace(/(?:use )?fromBase64(?: or fromBase64url)?/, "set “Read as” to base64")
    .replace(/(?<![.?])$/, ".");
}

/** Throws a `TypeError` for a value that cannot be read. */
export function setupOf(form: Form, side: "sign" | "verify"): Setup {
  const format = formatNamed(form.format);
  const given = settingsOf(format).flatMap((setting): Given[] => {
    const entry = form.settings[setting.name];
    if (!entry || !appliesTo(side, setting)) return [];
    if (!setting.value) return [[setting, undefined]];
    const texts = setting.many ? entry.text.replace(/\n$/, "").split("\n") : [entry.text];
    return texts.map((text) => [
      { ...setting, secret: setting.secret && (entry.encoding ?? setting.secret) },
      text,
    ]);
  });
  const values = collect(given);
  if (form.keys.some(({ second }) => second))
    values.extra.secondKeys = form.keys.map(({ second }) => Secret.of(second?.text ?? "", second?.encoding));
  return makeSetup(
    format,
    values,
    form.keys.map(({ text, encoding }) => Secret.of(text, encoding)),
  );
}
