// Turns what a user typed into a format's set-up.
import { isRecord } from "@tokenport/core-crypto";
import {
  type Format,
  markSecrets,
  type Named,
  Secret,
  type Setting,
  type Setup,
  targetsOf,
} from "../model/index.js";
import { untag } from "../text/tags.js";

/** A setting with its text, or with none if it is a switch. */
export type Given = [setting: Setting, text: string | undefined];

export type Values = Record<"options" | "sign" | "verify" | "extra", Named>;

function readValue([setting, text]: Given): unknown {
  if (text === undefined) return !setting.name.startsWith("no-");
  try {
    return setting.secret ? Secret.of(text, setting.secret) : setting.read ? setting.read(text) : text;
  } catch (error) {
    throw new TypeError(`\`${setting.name}\` ${(error as Error).message.replace(/^fromHex/, "").trim()}`);
  }
}

/** Reads each value, and puts it where its setting says. */
export function collect(given: Given[]): Values {
  const values: Values = { options: {}, sign: {}, verify: {}, extra: {} };
  for (const [setting, text] of given) {
    const value = readValue([setting, text]);
    for (const path of targetsOf(setting).map((target) => target.split("."))) {
      const name = path.pop() as string;
      let group: Named = values;
      for (const step of path) {
        group[step] ??= {};
        group = group[step] as Named;
      }
      const earlier = group[name] ?? [];
      if (name in group && !(setting.many && Array.isArray(earlier)))
        throw new TypeError(`\`${setting.name}\` sets what is already set`);
      group[name] = setting.many ? [...(earlier as unknown[]), value] : value;
    }
  }
  return values;
}

/** Reads a factory's options from JSON: tags are undone, and secrets marked. */
export function readOptions(format: Format, json: Named): Named {
  const secret = ["options.keys", ...format.settings.filter(({ secret }) => secret).flatMap(targetsOf)];
  return Object.fromEntries(
    Object.entries(untag(json) as Named).map(([name, value]) => [
      name,
      secret.includes(`options.${name}`) ? markSecrets(value) : value,
    ]),
  );
}

/** Puts the nth second key beside the nth key. An empty one stands for none. */
function pairUp({ secondKey }: Format, secrets: Secret[], seconds: Secret[] = []): unknown[] {
  if (!secondKey || seconds.length === 0 || secrets.length === 0) return secrets;
  const { name, pair } = secondKey;
  if (seconds.length !== secrets.length)
    throw new TypeError(
      `give one \`${name}\` for each key, in the same order, and "" for a key that has none`,
    );
  // Most often a variable that was not set, which must not turn encryption off.
  if (seconds.every(({ spelling }) => spelling.length === 0))
    throw new TypeError(`\`${name}\` is empty; leave it out if there is none`);
  return secrets.map((key, index) => (seconds[index]?.spelling.length ? pair(key, seconds[index]) : key));
}

/** `values` and `secrets` override `defaults`, which are options. There may be no key in the end. */
export function makeSetup(format: Format, values: Values, secrets: Secret[], defaults: Named = {}): Setup {
  const options = { ...defaults };
  for (const [name, value] of Object.entries(values.options)) {
    const earlier = defaults[name];
    options[name] =
      isRecord(earlier) && isRecord(value) && value.constructor === Object ? { ...earlier, ...value } : value;
  }
  const given =
    format.keys?.(secrets, values.extra) ??
    pairUp(format, secrets, values.extra.secondKeys as Secret[] | undefined);
  const keys = given.length > 0 ? given : ((defaults.keys ?? []) as unknown[]);
  const at = values.extra.at as number | undefined;
  return { format, ...values, options: { ...options, keys }, now: () => at ?? Date.now() };
}
