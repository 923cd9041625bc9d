// Prints a set-up as TypeScript. Each secret becomes an environment variable.
import { isBytes, isRecord, toHex } from "@tokenport/core-crypto";
import { Expression, Secret, type Setup } from "../model/index.js";
import { toJson } from "../text/show.js";

interface Extras {
  guessedTtl?: boolean;
  showsVerify?: boolean;
  /** What the token held, if it verified. */
  payload?: unknown;
}

export async function toTypeScript(
  { format, options, verify }: Setup,
  { guessedTtl = false, showsVerify = false, payload }: Extras = {},
): Promise<string> {
  const addition = format.addToSnippet?.(options, payload, await format.load());
  const imports = new Set([format.factory]);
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
    const variable = `process.env.${stem}${count > 1 ? `_${count}` : ""}!`;
    const { encoding, ending, madeBy, text } = secret;
    if (encoding === "text") {
      if (ending === undefined) return madeBy ? `${variable}.${madeBy}` : variable;
      return ending === ""
        ? `${variable}.replace(/[\\r\\n]+$/, "")`
        : `${variable}.replace(/[\\r\\n]*$/, ${toJson(ending)})`;
    }
    const isStandard = !/[_-]/.test(text) && text.trim().length % 4 === 0;
    const bytes = call(
      encoding === "hex" ? "fromHex" : isStandard ? "fromBase64" : "fromBase64url",
      /\s/.test(text) ? `${variable}.trim()` : variable,
    );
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
      .map(([key, item]) => `${key}: ${write(item, key)}`)
      .join(", ")} }`;
  }

  const { keys, ...rest } = { ...options, ...format.expressions?.(options) };
  const lines = Object.entries(rest)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) =>
        `  ${key}: ${write(value, key)},${key === "ttl" && guessedTtl ? " // a guess: use the Go service's lifetime" : ""}`,
    );
  const keysLine = `  keys: ${write(keys, "key")},`;
  const given = Object.fromEntries(Object.entries(verify).filter(([, value]) => value !== undefined));
  const args = showsVerify && Object.keys(given).length > 0 ? `token, ${write(given, "")}` : "token";
  return [
    ...otherImports,
    `import { ${[...imports, ...(addition?.helpers ?? [])].join(", ")} } from "@tokenport/${format.name}";`,
    "",
    `const tokens = ${format.isAsync ? "await " : ""}${format.factory}({`,
    keysLine,
    ...lines,
    ...(addition?.lines ?? []).map((line) => `  ${line}`),
    "});",
    ...(showsVerify ? [`${format.isAsync ? "await " : ""}tokens.verify(${args});`] : []),
  ].join("\n");
}
