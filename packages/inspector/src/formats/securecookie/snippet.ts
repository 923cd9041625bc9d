// The schema in a session's set-up. Without one, a guard would admit a visitor's session that has no login in it.
import { isRecord } from "@tokenport/core-crypto";
import type { Addition, Setup } from "../../model/index.js";
import { tagOf } from "./typed-json.js";
import type { SecureCookie } from "./types.js";

const MAX_FIELDS = 3;

function schemaOf(json: unknown): string | undefined {
  const [tag, content] = tagOf(json);
  const value = tag === "$go" ? (content as unknown[])[1] : json;
  const type = typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? "number" : typeof value;
  if (type === "string" && value !== "") return "z.string().min(1)";
  return ["string", "number", "boolean"].includes(type) ? `z.${type}()` : undefined;
}

/** `payload` is what the token held, in typed JSON, if it verified. */
export function addSchema(options: Setup<SecureCookie>["options"], payload: unknown): Addition | undefined {
  const { schema, serializer = "gob" } = options;
  if (schema || serializer !== "gob" || !isRecord(payload) || tagOf(payload)[0]) return undefined;
  const fields = Object.entries(payload)
    .filter(([name, value]) => /^[a-z]\w*$/i.test(name) && schemaOf(value))
    .slice(0, MAX_FIELDS)
    .map(([name, value]) => `${name}: ${schemaOf(value)}`);
  if (fields.length === 0) return undefined;
  return {
    imports: ['import { z } from "zod";'],
    helpers: ["toPlain"],
    lines: [
      "// A valid cookie is not a login. Keep the fields that every logged-in session has.",
      `schema: z.preprocess(toPlain, z.object({ ${fields.join(", ")} })),`,
    ],
  };
}
