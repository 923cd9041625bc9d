import { readDuration } from "@tokenport/core-crypto";
import type { Bag } from "../format.js";
import { paint, print, remark, show, showTime, table, toJson } from "../output.js";
import { type Candidate, recognise } from "../readings.js";
import { readSpellings, remarkOnRemoved } from "../spellings.js";

export interface InspectOptions {
  at?: number;
  ttl?: string;
  timeZone?: string;
}

function withLifetime(candidate: Candidate, lifetime: number | undefined): Candidate {
  const { issuedAt, expiresAt } = candidate.fields;
  if (lifetime === undefined || typeof issuedAt !== "number" || expiresAt !== undefined) return candidate;
  return {
    ...candidate,
    fields: { ...candidate.fields, expiresAt: issuedAt + lifetime },
    note: "The expiry follows from --ttl.",
  };
}

function fieldRows(fields: Bag, now: number): string[][] {
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, name.endsWith("At") ? showTime(Number(value), now) : show(value)]);
}

export async function inspect(
  options: InspectOptions,
  argument: string | undefined,
  json: boolean,
): Promise<number> {
  const { at: now = Date.now(), ttl, timeZone } = options;
  const lifetime = ttl === undefined ? undefined : readDuration("--ttl", ttl).ms;
  const { candidates: found, foreign } = await recognise(await readSpellings(argument), { now, timeZone });
  const candidates = found.map((candidate) => withLifetime(candidate, lifetime));
  remarkOnRemoved(candidates[0]?.spelling.removed ?? [], "the token");
  const repair = candidates[0]?.spelling.repair;
  if (repair) remark(`The token was ${repair} first. As given, it would be rejected.`, "warning");

  if (json) {
    print(
      toJson({
        verified: false,
        candidates: candidates.map(({ name, fields, note }) => ({ format: name, ...fields, note })),
        foreign: foreign?.name,
      }),
    );
  } else if (candidates.length > 0) {
    for (const [rank, { name, fields, note }] of candidates.entries()) {
      print(
        rank === 0 ? name : `${name} (less likely)`,
        ...table(fieldRows(fields, now), "  "),
        ...(note ? [`  ${note}`] : []),
        "",
      );
    }
    print(paint("warning", "Nothing was verified: anyone could have written this token."));
  }
  if (candidates.length === 0)
    remark(foreign?.message ?? "This fits none of the formats. Was it cut short?", "bad");
  return candidates.length > 0 ? 0 : 1;
}
