import type { Answer, Request } from "../protocol.js";

/** The rows of a report, in order. */
export const KINDS = [
  "recorded good tokens",
  "recorded bad tokens",
  "recorded signing",
  "recorded refusals",
  "our tokens",
  "edges of time",
  "the port's tokens",
  "edges of rules",
  "cuts",
  "changed bits",
] as const;

export type Kind = (typeof KINDS)[number];

export interface Case {
  id: string;
  kind: Kind;
  comment: string;
  request: Request;
  expected: Answer;
  /** As in the vectors, such as `non-canonical`. */
  flags?: string[] | undefined;
  /** For a request to sign: what we need to verify the port's token. */
  verifyOptions?: unknown;
}
