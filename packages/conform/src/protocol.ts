// The lines that pass between the command and a port, as docs/conform.md describes them. Values stay tagged here.
import { isRecord, readJson } from "@tokenport/core-crypto";

export type Options = Record<string, unknown>;

export interface Request {
  do: "sign" | "verify";
  format: string;
  method?: string | undefined;
  options: Options;
  now: number;
  input?: unknown;
  signOptions?: unknown;
  token?: unknown;
  verifyOptions?: unknown;
}

export interface Answer {
  result?: string | undefined;
  payload?: unknown;
  token?: unknown;
}

/** Sends a port one line, and gives the line that it answers. */
export type Ask = (line: string) => Promise<string>;

/** The port broke the protocol, so there is no verdict on it. */
export class PortFault extends Error {}

const REJECTIONS = [
  "invalid",
  "malformed",
  "bad-signature",
  "expired",
  "not-yet-valid",
  "wrong-version",
  "revoked",
  "too-large",
];

/** The line is all ASCII, so that neither a port's locale nor its idea of a line break can change it. */
export function writeLine(value: Request | Answer): string {
  const toEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[^ -~]/g, toEscape);
}

/** Shortens what a port printed, which may be very long, for a report. */
export function clip(text: string, length = 2000): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

function findNonsense({ result, payload, token }: Answer, verb: Request["do"]): string | undefined {
  if (result === "unsupported") return undefined;
  if (verb === "sign") {
    const hasToken = typeof token === "string" || (isRecord(token) && typeof token.$hex === "string");
    return (result === "refused" ? token === undefined : hasToken)
      ? undefined
      : 'to sign, answer either a "token" or the "result" "refused"';
  }
  if (result === "valid") return payload === undefined ? 'a valid token needs its "payload"' : undefined;
  return REJECTIONS.includes(result as string)
    ? undefined
    : `to verify, answer a "result" that is one of valid, ${REJECTIONS.join(", ")}, unsupported`;
}

export function readAnswer(line: string, verb: Request["do"]): Answer {
  const answer = readJson(line);
  const nonsense = isRecord(answer)
    ? findNonsense(answer, verb)
    : "an answer is one JSON object on one line; print anything else to standard error";
  if (nonsense) throw new PortFault(`answered ${JSON.stringify(clip(line, 200))}, but ${nonsense}`);
  return answer as Answer;
}
