// What happens to a token on its way, and how to undo it. A mended token is read and explained, but is never valid.
import { URL_REPAIRS } from "../text/manglings.js";

export interface Damage {
  /** As `explain` names it. */
  cause: string;
  /** Completes "The token …". */
  fault: string;
  /** Completes "It verifies with the token …". Without one, nothing can mend it. */
  repair?: string;
  advice: string;
}

const COPY_WHOLE = "Copy the token whole, and see what changes it on its way.";

export const WRAPPED: Damage = {
  cause: "wrapped",
  fault: "is broken up by line breaks or spaces",
  repair: "joined up",
  advice: "A terminal, a mail program or base64 without -w0 wraps long lines.",
};

export const STRAYS: Damage = {
  cause: "stray-characters",
  fault: "has a stray quote or other characters at one end",
  repair: "trimmed",
  advice: COPY_WHOLE,
};

export const CUT_SHORT: Damage = {
  cause: "cut-short",
  fault: "is cut short",
  advice: "No key can verify what is left. Copy it again: tables and logs often shorten long values.",
};

const LOST_PADDING: Damage = {
  cause: "wrong-padding",
  fault: 'has lost an "=" at its end',
  repair: "padded again",
  advice:
    'A double click leaves "=" out of the selection, and so does code that splits a cookie at each "=".',
};

const EXTRA_PADDING: Damage = {
  cause: "wrong-padding",
  fault: 'has an "=" too many at its end',
  repair: "stripped of it",
  advice: COPY_WHOLE,
};

const unpadded = (token: string): string => token.replace(/(?<!=)=+$/, "");

/** Pads the base64 that a token ends in. */
function padded(token: string): string {
  const bare = unpadded(token);
  const length = bare.length - 1 - Math.max(bare.lastIndexOf("."), bare.lastIndexOf(":"));
  return bare + (["", "", "==", "="][length % 4] ?? "");
}

type Mending = [damage: Damage, mend: (token: string) => string];

export const MENDINGS: Mending[] = [
  ...URL_REPAIRS.map(
    ([repair, mend]): Mending => [
      {
        cause: "url-mangled",
        fault: "went through a URL",
        repair,
        advice: "Put the token into URLs with encodeURIComponent, and into cookies unencoded.",
      },
      // Quotes that were encoded show only now.
      (token) => (mend(token) === token ? token : mend(token).replace(/^"(.*)"$/, "$1")),
    ],
  ),
  [WRAPPED, (token) => token.replace(/\s+/g, "")],
  [LOST_PADDING, (token) => (padded(token).length > token.length ? padded(token) : token)],
  [EXTRA_PADDING, (token) => (padded(token).length < token.length ? padded(token) : unpadded(token))],
];

/** Such as `is cut short`, to complete "The token …". */
export const faultsOf = (damage: Damage[]): string => damage.map(({ fault }) => fault).join(", and ");

export const repairsOf = (damage: Damage[]): string =>
  damage.flatMap(({ repair }) => repair ?? []).join(" and ");
