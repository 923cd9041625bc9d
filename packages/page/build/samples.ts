// Turns a case that Go made into what a user would have typed.
import { isRecord } from "@tokenport/core-crypto";
import { type Format, type Named, targetsOf } from "@tokenport/inspector";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import type { Entry, Sample } from "../src/form.js";

function toEntry(value: unknown): Entry {
  if (isRecord(value) && typeof value.$hex === "string") return { text: value.$hex, encoding: "hex" };
  if (Array.isArray(value))
    return { ...toEntry(value[0]), text: value.map((item) => toEntry(item).text).join("\n") };
  return { text: typeof value === "string" ? value : JSON.stringify(value), encoding: "text" };
}

export function sampleOf(format: Format): Sample {
  const cases = readVectors(format.name).groups.flatMap(({ options, cases }) =>
    cases.map((recorded) => ({ options, ...recorded })),
  );
  const recorded = cases.find(({ id, result }) => id === format.sample && result === "valid");
  if (!recorded) throw new Error(`vectors/${format.name}.json has no valid case ${format.sample}`);
  const { options, verifyOptions: verify, token, now = "", expected } = recorded;
  const [whole] = options.keys as Named[];
  const { key, secondKey, ...extra } = format.splitKey?.(whole as Named) ?? { key: whole };

  const settings: Record<string, Entry> = {};
  const taken = new Set<string>();
  for (const setting of format.settings) {
    for (const target of targetsOf(setting)) {
      const value = target
        .split(".")
        .reduce<unknown>((group, name) => (group as Named | undefined)?.[name], { options, verify, extra });
      // Several settings may spell one option, and the first is the plainest.
      if (value !== undefined && !taken.has(target)) settings[setting.name] = toEntry(value);
      taken.add(target);
    }
  }

  // Some way into its life, so that the lifetime has something to show.
  const made = Date.parse(now);
  const at = Math.floor((made + (Number(expected?.expiresAt ?? made) - made) * 0.4) / 1000) * 1000;
  return {
    token: token as string,
    clock: new Date(at).toISOString().replace(".000", ""),
    form: {
      format: format.name,
      keys:
        key === undefined ? [] : [{ ...toEntry(key), second: secondKey ? toEntry(secondKey) : undefined }],
      settings,
    },
  };
}
