import { Secret, type SecretEncoding } from "@tokenport/inspector";
import { remark, remarkOnRemoved } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";
import { decodeIfText, readFile } from "./files.js";

/** As a line of text does when it was saved in a code page, such as Windows-1252. */
function looksLikeText(bytes: Uint8Array): boolean {
  return /^[ -~\xa0-\xff]+\r?\n$/.test(Buffer.from(bytes).toString("latin1"));
}

/** A text file gives its text, without the white space around it. Any other file gives its bytes. */
export async function readKeyFile(
  path: string,
  encoding: SecretEncoding | "exact",
  name: string,
): Promise<Secret> {
  const [flag, file] = [`--${name}-file`, `${name.replaceAll("-", " ")} file`];
  const bytes = await readFile(flag, path);
  const decoded = encoding === "exact" ? undefined : decodeIfText(bytes);
  if (!decoded && encoding === "text" && looksLikeText(bytes))
    remark(
      `The ${file} is not UTF-8, so all its bytes are the key, with the line break. If it is text, save it as UTF-8.`,
      "warning",
    );
  if (!decoded || /[\0-\b]/.test(decoded.text))
    return new Secret(bytes, encoding === "exact" ? "text" : encoding);
  const key = decoded.text.trim();
  if (/^\{\s*"keys"\s*:/.test(key)) throw new UsageError(`the file of ${flag} is a config; use --config`);
  const isPlain = decoded.text === key || decoded.text === `${key}\n`;
  remarkOnRemoved([...decoded.removed, ...(isPlain ? [] : ["line breaks or spaces"])], `the ${file}`);
  return Secret.of(key, encoding as SecretEncoding);
}

/** The variable that stands for a key's flag, such as TOKENPORT_BLOCK_KEY. */
export function variableFor(name: string): string {
  return `TOKENPORT_${name.replaceAll("-", "_").toUpperCase()}`;
}

export function readEnvironmentKeys(name: string): Secret[] {
  const variable = variableFor(name);
  const { [variable]: text, [`${variable}_HEX`]: hex } = process.env;
  if (text && hex) throw new UsageError(`both ${variable} and ${variable}_HEX are set; unset one`);
  // A missing key is refused later, but a missing block key would only leave the session readable.
  if (name !== "key" && !text && !hex && (text ?? hex) === "")
    throw new UsageError(
      `${text === "" ? variable : `${variable}_HEX`} is empty; unset it if there is no such key`,
    );
  return text ? [Secret.of(text)] : hex ? [Secret.of(hex, "hex")] : [];
}
