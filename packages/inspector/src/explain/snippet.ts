// Prints a set-up as TypeScript. Each secret becomes an environment variable.
import { isBytes, isRecord, toHex } from "@tokenport/core-crypto";
import { type Evidence, Expression, Secret, type Setup } from "../model/index.js";
import { asText, toJson } from "../text/show.js";

interface Extras extends Evidence {
  guessedTtl?: boolean | undefined;
  /** Set to show the call of `verify` even if it takes no options. */
  showsVerify?: boolean;
}

/** The call that decodes a variable which holds this text. */
function decoderFor(
  variable: string,
  text: string,
  encoding: "hex" | "base64",
): [helper: string, argument: string] {
  const digits = text.replace(/\s/g, "");
  const tidying = text.trim() === digits ? ".trim()" : '.replace(/\\s/g, "")';
  const tidy = text === digits ? variable : variable + tidying;
  if (encoding === "hex") return ["fromHex", tidy];
  if (!/[_-]/.test(digits) && digits.length % 4 === 0) return ["fromBase64", tidy];
  return ["fromBase64url", /[+/]/.test(digits) ? `${tidy}.replaceAll("+", "-").replaceAll("/", "_")` : tidy];
}

export async function toTypeScript(
  setup: Setup,
  { guessedTtl = false, showsVerify = false, ...evidence }: Extras = {},
): Promise<string> {
  const { format, options, verify } = setup;
  const addition = format.addToSnippet?.(setup, evidence, await format.load());
  const {
    name: factory = format.factory,
    from = `@tokenport/${format.name}`,
    takes,
    preamble = [],
  } = addition?.otherFactory ?? {};
  const imports = new Set([factory]);
  const notes: string[] = [];
  const otherImports = [...(addition?.imports ?? [])];
  const variables: string[] = [];
  function call(helper: string, args: string): string {
    imports.add(helper);
    return `${helper}(${args})`;
  }

  function writeSecret(secret: Secret, field: string): string {
    const stem = field.replace(/[A-Z]/g, "_$&").toUpperCase();
    variables.push(stem);
    const count = variables.filter((other) => other === stem).length;
    const name = `${stem}${count > 1 ? `_${count}` : ""}`;
    const variable = `process.env.${name}!`;
    const { encoding, madeBy, text } = secret;
    const isBinary = encoding === "text" && (asText(secret.spelling) === undefined || text.includes("\0"));
    if (encoding === "text" && !isBinary) {
      // A variable seldom keeps a line break at its end.
      const ending = secret.ending ?? (madeBy ? undefined : /(?<![\r\n])[\r\n]+$/.exec(text)?.[0]);
      if (ending === undefined) return madeBy ? `${variable}.${madeBy}` : variable;
      return ending === ""
        ? `${variable}.replace(/[\\r\\n]+$/, "")`
        : `${variable}.replace(/[\\r\\n]*$/, ${toJson(ending)})`;
    }
    if (isBinary) notes.push(`// This key is not text, so put its bytes into ${name} in hex.`);
    const { ending } = secret;
    const bytes =
      encoding === "text" ? call("fromHex", variable) : call(...decoderFor(variable, text, encoding));
    if (ending === undefined) return bytes;
    const kept = new Secret(secret.spelling, encoding, "").bytes().length;
    return `Uint8Array.of(${[`...${bytes}.subarray(0, ${kept})`, ...new TextEncoder().encode(ending)].join(", ")})`;
  }

  function write(value: unknown, field: string): string {
    if (value instanceof Secret) return writeSecret(value, field);
    if (value instanceof Expression) {
      if (value.from) otherImports.push(`import { ${value.source} } from "${value.from}";`);
      return value.source;
    }
    if (isBytes(value)) return call("fromHex", `"${toHex(value)}"`);
    if (typeof value === "bigint") return `${value}n`;
    if (Array.isArray(value)) return `[${value.map((item) => write(item, field)).join(", ")}]`;
    if (!isRecord(value)) return toJson(value);
    for (const [tag, { helper, argument }] of Object.entries(format.tagCalls ?? {}))
      if (value[tag]) return call(helper, write(value[tag], argument).slice(1, -1));
    return `{ ${Object.entries(value)
      .map(([key, item]) => `${/^[a-z]\w*$/i.test(key) ? key : `[${toJson(key)}]`}: ${write(item, key)}`)
      .join(", ")} }`;
  }

  const { keys, ...rest } = { ...options, ...format.expressions?.(options) };
  const lines = Object.entries({ keys, ...rest })
    .filter(([option, value]) => value !== undefined && (takes?.includes(option) ?? true))
    .map(([option, value]) => {
      const remark = option === "ttl" && guessedTtl ? " // a guess: use the Go service's lifetime" : "";
      return `  ${option}: ${write(value, option === "keys" ? "key" : option)},${remark}`;
    });
  const given = Object.fromEntries(Object.entries(verify).filter(([, value]) => value !== undefined));
  const hasOptions = Object.keys(given).length > 0;
  const args = hasOptions ? `token, ${write(given, "")}` : "token";
  return [
    `import { ${[...imports, ...(addition?.helpers ?? [])].join(", ")} } from "${from}";`,
    ...otherImports,
    "",
    ...preamble,
    ...notes,
    `const tokens = ${format.isAsync ? "await " : ""}${factory}({`,
    ...lines,
    ...(addition?.lines ?? []).map((line) => `  ${line}`),
    "});",
    ...(showsVerify || hasOptions
      ? [`export const verify = (token: string) => tokens.verify(${args});`]
      : []),
  ].join("\n");
}
