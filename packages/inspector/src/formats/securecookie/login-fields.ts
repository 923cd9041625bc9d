// Guesses, from a field's name and one value of it, what a logged-in session must hold there.
// A wrong guess that refuses is noticed at the first login, and one that admits is never noticed. So doubt refuses.
import { toJson } from "../../text/show.js";

export interface Rule {
  /** In zod. */
  schema: string;
  note?: string;
  /** Whether the field tells a user from a visitor. */
  showsLogin: boolean;
  /** Set for a flag that must have one value. */
  isPinned?: true;
  /** Whether the value that was seen passes. */
  isMet: boolean;
}

// These match a name as `simplify` gives it, so `is_logged_in` and `IsLoggedIn` are the same.
const LOGGED_IN =
  /^(?:is|has|user)*(?:auth|authed|authori[sz]ed|login|logged|signin)$|authenticated$|(?:logged|signed)[io]n$/;
const LOGGED_OUT = /anon|guest|(?:log|logged|sign|signed)(?:out|off)|(?:un|not)(?:auth|logged|signed)/;
const CLEARED = /auth(?!or$)|login|active|valid|verified|confirmed|mfa|2fa|otp|twofactor/;
const BARRED =
  /pending|need|require|await|fail|revoked|expired|disabled|banned|locked|inactive|invalid|un(?:verified|confirmed)/;
const USER =
  /^(?:auth|authenticated|current|loggedin|session)?(?:user|account|member|customer|admin|profile|principal|identity|subject|sub|login)(?:id|uuid|name|email|info|data)?$|^(?:uid|email)$/;
const OWN_ID = /^(?:id|uuid|name)$/;
const ID = /(?:^|[^a-z])(?:uu|u)?id$|(?:Id|ID|Uuid)$/;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** Each way to write a flag, as its yes and its no. */
const FLAGS: unknown[][] = [
  [true, false],
  [1, 0],
  ["true", "false"],
  ["1", "0"],
  ["yes", "no"],
];

/** A key of a named type, such as `main.ctxKey("user")`, counts as its text. */
const simplify = (name: string): string =>
  name
    .replace(/^[\w./]+\("/, "")
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");

export const namesUser = (name: string): boolean => USER.test(simplify(name));

function flagRule(name: string, value: unknown): Rule | undefined {
  const [yes, no] = FLAGS.find((spellings) => spellings.includes(value)) ?? [];
  if (yes === undefined) return undefined;
  const literal = (wanted: unknown, showsLogin: boolean): Rule => ({
    schema: `z.literal(${toJson(wanted)})`,
    showsLogin,
    isPinned: true,
    isMet: value === wanted,
  });
  // A 0 or 1 under a name such as `guest_id` or `login_attempts` is no flag.
  const isSurelyFlag = typeof value === "boolean" || Number.isNaN(Number(value));
  if (LOGGED_OUT.test(name) && !name.endsWith("id")) return literal(no, false);
  if (isSurelyFlag && BARRED.test(name)) return literal(no, false);
  if (LOGGED_IN.test(name)) return literal(yes, true);
  return isSurelyFlag && CLEARED.test(name) ? literal(yes, false) : undefined;
}

function textRule(value: string, isId: boolean): Omit<Rule, "showsLogin"> {
  if (isId && /^-?\d+$/.test(value))
    return { schema: String.raw`z.string().regex(/^[1-9]\d*$/)`, isMet: /^[1-9]/.test(value) };
  if (isId || UUID.test(value))
    return {
      schema: "z.string().regex(/[^0A=-]/)",
      note: "not empty, and not all zeros in hex or base64",
      isMet: /[^0A=-]/.test(value),
    };
  return { schema: "z.string().min(1)", isMet: value !== "" };
}

/** `isOfUser` says whether a bare `id` or `name` here would be the user's, as it is not in `cart.id`. */
export function ruleFor(name: string, value: unknown, isOfUser: boolean): Rule | undefined {
  const simple = simplify(name);
  const flag = flagRule(simple, value);
  if (flag) return flag;
  if (typeof value === "boolean") return { schema: "z.boolean()", showsLogin: false, isMet: true };

  const showsLogin = USER.test(simple) || (isOfUser && OWN_ID.test(simple));
  // Other fields may be empty for a user too, as a middle name is.
  if (!showsLogin && !value) return undefined;
  const isId = ID.test(name) || (showsLogin && (simple.endsWith("id") || /^-?\d+$/.test(`${value}`)));
  if (typeof value === "number" || typeof value === "bigint") {
    const type = `z.${typeof value}()`;
    return isId
      ? { schema: `${type}.positive()`, showsLogin, isMet: value > 0 }
      : { schema: type, showsLogin, isMet: true };
  }
  // A nil user does not show what a real one looks like.
  if (value === null) return { schema: "z.never()", note: "nil in this session", showsLogin, isMet: false };
  if (typeof value !== "string") return undefined;

  // The value may say it, as in `user: "guest"` or `status: "logged_in"`.
  if (/^(?:anon|anonymous|guest|(?:logged|signed)out|unauthenticated)$/.test(simplify(value)))
    return {
      schema: `z.string().min(1).refine((text) => text !== ${toJson(value)})`,
      showsLogin,
      isMet: false,
    };
  if (/^(?:authenticated|(?:logged|signed)in|active)$/.test(simplify(value)))
    return { schema: `z.literal(${toJson(value)})`, showsLogin: value !== "active", isMet: true };
  return { ...textRule(value, isId), showsLogin };
}
