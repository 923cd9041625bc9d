// Turns flags, a config file and the environment into a format's set-up.
import { decodeTextFile, detectEncoding, isRecord, readChoice, readJson } from "@tokenport/core-crypto";
import { integer, time } from "./flag-values.js";
import type { Bag, Flag, Format, Setup } from "./format.js";
import { isStandardInput, readFile, refuseSharedInput } from "./input.js";
import { findJsonFault, lastLineOf } from "./json-fault.js";
import { remark } from "./output.js";
import { markSecrets, readKeyFile, Secret } from "./secrets.js";
import { untag } from "./tags.js";
import { UsageError } from "./usage-error.js";

/** A flag as it was met on the command line. Order matters among keys. */
export type Given = [flag: Flag, text: string | undefined];

export const AT: Flag = {
  usage: "--at <time>",
  sets: ["extra.at"],
  help: "set the clock (RFC 3339)",
  read: time,
};

const keyFlag = (usage: string, help: string, read: (text: string) => unknown): Flag => ({
  usage,
  help,
  read,
  sets: ["extra.keys"],
  many: true,
});

export const COMMON_FLAGS: Flag[] = [
  {
    ...keyFlag("--key-file <file>", "a key in a file; the first key signs, and all verify", String),
    file: true,
  },
  {
    usage: "--key-file-encoding <name>",
    sets: ["extra.keyFileEncoding"],
    help: "text (the default), hex, base64 or exact",
    read: (name) => readChoice("", name, { text: name, hex: name, base64: name, exact: name }),
  },
  keyFlag("--key <text>", "a key as text", Secret.of),
  keyFlag("--key-hex <hex>", "a key in hex", (text) => Secret.of(text, "hex")),
  keyFlag("--key-base64 <base64>", "a key in base64, of either alphabet", (text) =>
    Secret.of(text, "base64"),
  ),
  {
    usage: "--config <file>",
    sets: ["extra.config"],
    help: "the factory's options as JSON; flags override them",
    file: true,
  },
  AT,
  {
    usage: "--clock-tolerance <duration>",
    sets: ["options.clockTolerance"],
    help: "widens every time check",
  },
  {
    usage: "--max-token-length <length>",
    sets: ["options.maxTokenLength"],
    help: "default 1048576",
    read: integer,
  },
];

export function flagName({ usage }: Flag): string {
  return usage.split(/[ ,]/)[0] ?? usage;
}

function readValue([flag, text]: Given): unknown {
  if (text === undefined) return true;
  try {
    return flag.secret ? Secret.of(text) : flag.read ? flag.read(text) : text;
  } catch (error) {
    throw new UsageError(`${flagName(flag)} ${(error as Error).message.replace(/^fromHex/, "").trim()}`);
  }
}

/** Sorts the flags' values into the bags that their `sets` name. */
export function collect(given: Given[]): Pick<Setup, "options" | "sign" | "verify" | "extra"> {
  const bags = { options: {}, sign: {}, verify: {}, extra: {} };
  for (const [flag, text] of given) {
    const value = readValue([flag, text]);
    for (const path of flag.sets.map((path) => path.split("."))) {
      const name = path.pop() as string;
      let bag: Bag = bags;
      for (const step of path) {
        bag[step] ??= {};
        bag = bag[step] as Bag;
      }
      const earlier = bag[name] ?? [];
      if (name in bag && !(flag.many && Array.isArray(earlier)))
        throw new UsageError(`${flagName(flag)} sets what is already set`);
      bag[name] = flag.many ? [...(earlier as unknown[]), value] : value;
    }
  }
  return bags;
}

async function readConfig(path: string, format: Format): Promise<Bag> {
  const bytes = await readFile("--config", path);
  const file = isStandardInput(path) ? "standard input" : path;
  const text = decodeTextFile(bytes);
  if (text === undefined) {
    const [readable = ""] = new TextDecoder(detectEncoding(bytes)).decode(bytes).split("\ufffd", 1);
    throw new UsageError(
      `${file} is neither UTF-8 nor UTF-16 on line ${lastLineOf(readable)}; save it as UTF-8`,
    );
  }
  const json = readJson(text);
  if (!isRecord(json))
    throw new UsageError(
      `${file} is not a JSON object${json === undefined ? `: ${findJsonFault(text)}` : ""}`,
    );
  if ("keys" in json && !Array.isArray(json.keys)) throw new UsageError(`keys in ${file} must be a list`);
  const config = untag(json) as Bag;
  const secretPaths = ["options.keys", ...format.flags.flatMap(({ secret, sets }) => (secret ? sets : []))];
  for (const name in config)
    if (secretPaths.includes(`options.${name}`)) config[name] = markSecrets(config[name]);
  return config;
}

function secretsFromEnvironment(): Secret[] {
  const { TOKENPORT_KEY: text, TOKENPORT_KEY_HEX: hex } = process.env;
  if (text && hex) throw new UsageError("both TOKENPORT_KEY and TOKENPORT_KEY_HEX are set; unset one");
  return text ? [Secret.of(text)] : hex ? [Secret.of(hex, "hex")] : [];
}

/** `input` is what the command itself reads from standard input, if anything. */
export async function readSetup(
  name: string,
  format: Format,
  given: Given[],
  input?: string,
): Promise<Setup> {
  const dashes = given.filter(([, text]) => isStandardInput(text)).map(([flag]) => flag);
  refuseSharedInput([...dashes.filter(({ file }) => file).map(flagName), ...(input ? [input] : [])]);
  for (const flag of dashes.filter((flag) => flag.secret || flagName(flag) === "--key"))
    remark(
      `${flagName(flag)} takes its value as it is. For standard input, use --key-file - or --config -.`,
      "warning",
    );
  const bags = collect(given);
  const extra = bags.extra as {
    keys?: (Secret | string)[];
    keyFileEncoding?: "exact";
    config?: string;
    at?: number;
  };
  const config = extra.config === undefined ? {} : await readConfig(extra.config, format);
  const options = { ...config };
  for (const [option, value] of Object.entries(bags.options)) {
    const configured = config[option];
    options[option] =
      isRecord(configured) && isRecord(value) && !(value instanceof Secret)
        ? { ...configured, ...value }
        : value;
  }

  const toKeys = (secrets: Secret[]): unknown[] => format.keys?.(secrets, extra) ?? secrets;
  const fromFlags = toKeys(
    await Promise.all(
      (extra.keys ?? []).map((key) =>
        key instanceof Secret ? key : readKeyFile(key, extra.keyFileEncoding ?? "text"),
      ),
    ),
  );
  const keys = fromFlags.length > 0 ? fromFlags : (config.keys ?? toKeys(secretsFromEnvironment()));
  if (Array.isArray(keys) && keys.length === 0)
    throw new UsageError("no key was given; use --key-file, or set TOKENPORT_KEY");
  return { name, format, ...bags, options: { ...options, keys }, now: () => extra.at ?? Date.now() };
}
