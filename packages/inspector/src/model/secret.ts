// Secrets are kept as they were spelt, so that `explain` can read them another way.
import { fromBase64url, fromHex, isBytes, isRecord, toHex } from "@tokenport/core-crypto";

export type SecretEncoding = "text" | "hex" | "base64";

export class Secret {
  constructor(
    readonly spelling: Uint8Array,
    readonly encoding: SecretEncoding,
    /** Replaces any line break at the end of the bytes. */
    readonly ending?: string,
    /** The call that made this text of the user's, such as `trim()`. */
    readonly madeBy?: string,
  ) {}

  static of(spelling: string, encoding: SecretEncoding = "text"): Secret {
    return new Secret(new TextEncoder().encode(spelling), encoding);
  }

  get text(): string {
    return new TextDecoder().decode(this.spelling);
  }

  /** Throws a `TypeError` if the spelling does not fit the encoding. */
  bytes(): Uint8Array {
    const bytes = this.encoding === "text" ? this.spelling : this.decode();
    if (this.ending === undefined) return bytes;
    const end = bytes.findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d) + 1;
    return Uint8Array.from([...bytes.subarray(0, end), ...new TextEncoder().encode(this.ending)]);
  }

  private decode(): Uint8Array {
    const digits = this.text.replace(/\s/g, "");
    try {
      return this.encoding === "hex"
        ? fromHex(digits)
        : fromBase64url(digits.replaceAll("+", "-").replaceAll("/", "_"));
    } catch {
      throw new TypeError(`the key is not valid ${this.encoding}`);
    }
  }
}

function mapLeaves(value: unknown, change: (leaf: unknown, field: string) => unknown, field = ""): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change, field));
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return change(value, field);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change, key)]));
}

/** Copies options, changing each secret in them. */
export function mapSecrets<T>(options: T, change: (secret: Secret, field: string) => unknown): T {
  return mapLeaves(options, (leaf, field) => (leaf instanceof Secret ? change(leaf, field) : leaf)) as T;
}

/** Marks the text and bytes of a config value as secrets. */
export function markSecrets(value: unknown): unknown {
  return mapLeaves(value, (leaf) => {
    if (isBytes(leaf)) return Secret.of(toHex(leaf), "hex");
    return typeof leaf === "string" && leaf.isWellFormed() ? Secret.of(leaf) : leaf;
  });
}
