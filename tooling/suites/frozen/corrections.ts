// The rows of a command.json whose recorded result was wrong. Today's command must give the result listed here.

interface Correction {
  releases: string[];
  /** Matches the names of the rows. */
  rows: RegExp;
  reason: string;
  status: number;
  /** The fields of the one line of JSON that the command prints. */
  fields: object;
}

export const corrections: Correction[] = [
  {
    releases: ["daeea04"],
    rows: /after a word$|after another word$|a forged token (before|after) a good one/,
    reason: "It called a whole text valid because a part of it was. The two earlier releases rejected these.",
    status: 1,
    fields: { ok: false },
  },
  {
    releases: ["864128c", "0178fd4"],
    rows: /a forged token in a Set-Cookie header$/,
    reason: "They read the cookie only if its token was good, and so called a well-formed forgery malformed.",
    status: 1,
    fields: { ok: false, code: "bad-signature" },
  },
];
