// The schema in a session's set-up. Without one, a guard would admit a visitor's session that has no login in it.
import { isRecord } from "@tokenport/core-crypto";
import type { Addition, Setup } from "../../model/index.js";
import { toJson } from "../../text/show.js";
import { namesUser, type Rule, ruleFor } from "./login-fields.js";
import { fromTypedJson } from "./typed-json.js";
import type { Library, SecureCookie } from "./types.js";

interface Fields {
  lines: string[];
  rules: Rule[];
}

const NOT_A_LOGIN = "// A valid cookie is not a login.";
const WHAT_TO_CHECK = [
  `${NOT_A_LOGIN} This schema is a guess from one session, so check it:`,
  "// log out in Go, and see that the cookie you are left with is refused. If Go's own guard tests",
  "// more, such as a role or a deadline, add that. Drop any field that some logged-in users lack.",
];
const LOOKS_LOGGED_OUT = "// The session that you pasted looks logged out, so this schema refuses it.";
const SHOWS_NO_LOGIN = [
  `${NOT_A_LOGIN} Nothing in this session is named like one, so this refuses every session.`,
  "// Log in and paste that cookie, or write a z.object of the fields that Go's own guard checks.",
];

const REMINDER: Addition = {
  imports: [],
  helpers: [],
  lines: [`${NOT_A_LOGIN} If this is a session, add a schema that only a user's passes.`],
};

const isFlash = (name: string): boolean => /flash/i.test(name);

function fieldsOf(record: Record<string, unknown>, isOfUser: boolean): Fields {
  const fields: Fields = { lines: [], rules: [] };
  for (const [name, value] of Object.entries(record)) {
    // A flash comes and goes, and an object literal cannot have a field named `__proto__`.
    if (isFlash(name) || name === "__proto__") continue;
    // This is how database/sql writes NULL, as in the `DeletedAt` of a user who has not been deleted.
    if (isRecord(value) && value.Valid === false && Object.keys(value).length === 2) continue;
    const key = /^[a-z_]\w*$/i.test(name) ? name : toJson(name);
    if (isRecord(value)) {
      // gorm's users keep their id in `Model`.
      const { lines, rules } = fieldsOf(value, namesUser(name) || (isOfUser && name === "Model"));
      // A cart or a form is no business of the guard's.
      if (!rules.some(({ showsLogin, isPinned }) => showsLogin || isPinned)) continue;
      fields.lines.push(`  ${key}: z.object({`, ...lines.map((line) => `  ${line}`), "  }),");
      fields.rules.push(...rules);
      continue;
    }
    const rule = ruleFor(name, value, isOfUser);
    if (!rule) continue;
    fields.lines.push(`  ${key}: ${rule.schema},${rule.note ? ` // ${rule.note}` : ""}`);
    fields.rules.push(rule);
  }
  return fields;
}

/** `payload` is what the token held, if it verified. For gob it is in typed JSON. */
export function addSchema(
  { schema, serializer = "gob" }: Setup<SecureCookie>["options"],
  payload: unknown,
  library: Library,
): Addition | undefined {
  if (schema || serializer === "bytes") return undefined;
  if (payload === undefined) return REMINDER;
  const isGob = serializer === "gob";
  const session = isGob ? library.toPlain(fromTypedJson(library, payload)) : payload;
  if (!isRecord(session)) return undefined;

  const imports = ['import { z } from "zod";'];
  const { lines, rules } = fieldsOf(session, true);
  if (!rules.some(({ showsLogin }) => showsLogin)) {
    // gorilla's sessions are gob, so JSON is more likely some other value.
    const isSession = isGob || Object.keys(session).some(isFlash);
    return isSession ? { imports, helpers: [], lines: [...SHOWS_NO_LOGIN, "schema: z.never(),"] } : REMINDER;
  }
  const [opening, closing] = isGob ? ["z.preprocess(toPlain, z.object({", "}))"] : ["z.object({", "})"];
  return {
    imports,
    helpers: isGob ? ["toPlain"] : [],
    lines: [
      ...WHAT_TO_CHECK,
      ...(rules.every(({ isMet }) => isMet) ? [] : [LOOKS_LOGGED_OUT]),
      `schema: ${opening}`,
      ...lines,
      `${closing},`,
    ],
  };
}
