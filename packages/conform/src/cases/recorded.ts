// The answers of the Go originals, as cases for a port.
import type { Options, Request } from "../protocol.js";
import type { Case } from "./case.js";

export interface Recording {
  id: string;
  kind: "sign" | "verify" | "refuse" | "app-id";
  comment: string;
  now?: string;
  method?: string;
  input?: unknown;
  signOptions?: unknown;
  verifyOptions?: unknown;
  token?: unknown;
  cookie?: string;
  appId?: string;
  result?: string;
  expected?: Record<string, unknown>;
  flags?: string[];
}

/** A file of vectors/. */
export interface Recordings {
  format: string;
  groups: { comment: string; options: Options; cases: Recording[] }[];
}

type Shared = Pick<Case, "id" | "comment" | "flags">;
type Setting = Pick<Request, "format" | "options" | "now">;

function signingCases(recording: Recording, shared: Shared, setting: Setting): Case[] {
  const { kind, method, input, signOptions, verifyOptions, token, cookie, appId } = recording;
  const signs = (method: string | undefined, token: unknown): Case => ({
    ...shared,
    kind: kind === "refuse" ? "recorded refusals" : "recorded signing",
    request: { do: "sign", ...setting, method, input, signOptions },
    expected: kind === "refuse" ? { result: "refused" } : { token },
    verifyOptions,
  });
  if (kind === "verify") return [];
  if (kind === "app-id") return [signs("appId", appId)];
  return cookie ? [signs(method, token), signs("cookie", cookie)] : [signs(method, token)];
}

function verifyingCases(recording: Recording, shared: Shared, setting: Setting): Case[] {
  const { kind, token, verifyOptions, result, expected } = recording;
  if (result === undefined) return [];
  const method = kind === "verify" ? recording.method : undefined;
  return [
    {
      ...shared,
      kind: result === "valid" ? "recorded good tokens" : "recorded bad tokens",
      request: { do: "verify", ...setting, method, token, verifyOptions },
      expected: { result, payload: expected?.payload },
    },
  ];
}

export function recordedCases({ format, groups }: Recordings): Case[] {
  return groups.flatMap(({ comment, options, cases }) =>
    cases.flatMap((recording) => {
      const shared = {
        id: recording.id,
        comment: `${comment}: ${recording.comment}`,
        flags: recording.flags,
      };
      // An app's ID does not depend on the time, so it is recorded with none.
      const setting = { format, options, now: Date.parse(recording.now ?? "2025-06-01T12:00:00Z") };
      return [...signingCases(recording, shared, setting), ...verifyingCases(recording, shared, setting)];
    }),
  );
}
