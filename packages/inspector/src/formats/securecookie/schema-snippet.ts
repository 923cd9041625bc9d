// The schema in a session's set-up. Without one, a guard would admit a visitor's session that has no login in it.
import { isRecord } from "@tokenport/core-crypto";
import type { Addition } from "../../model/index.js";
import { keyOf } from "./go-types-snippet.js";
import { namesUser, type Rule, ruleFor } from "./login-fields.js";
import type { Library } from "./types.js";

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

const UNREAD = [
  `${NOT_A_LOGIN} The session itself has not been read, so this refuses every session.`,
  "// Explain it again once it can be read, or write a z.object of the fields that Go's own guard checks.",
];
const IN_THE_STORE = [
  `${NOT_A_LOGIN} The session itself is in the store, so this refuses every session.`,
  "// Explain a logged-in user's record, as redis-cli or psql prints it, to get its schema and goTypes.",
];
const ZOD = ['import { z } from "zod";'];

const refuseAll = (why: string[]): Addition => ({
  imports: ZOD,
  helpers: [],
  lines: [...why, "schema: z.never(),"],
});

export const schemaForUnread = (isInStore: boolean): Addition => refuseAll(isInStore ? IN_THE_STORE : UNREAD);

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
    const key = keyOf(name);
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

/** `decoded` is the session as the library gives it. */
export function schemaFor(decoded: unknown, isGob: boolean, library: Library): Addition | undefined {
  const session = isGob ? library.toPlain(decoded) : decoded;
  if (!isRecord(session)) return undefined;

  const { lines, rules } = fieldsOf(session, true);
  if (!rules.some(({ showsLogin }) => showsLogin)) {
    // gorilla's sessions are gob, so JSON is more likely some other value.
    const isSession = isGob || Object.keys(session).some(isFlash);
    return isSession ? refuseAll(SHOWS_NO_LOGIN) : REMINDER;
  }
  const [opening, closing] = isGob ? ["z.preprocess(toPlain, z.object({", "}))"] : ["z.object({", "})"];
  return {
    imports: ZOD,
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
