import { escapeControls, isSettled, type Result } from "@tokenport/core-crypto";
import type { Instance, Setup } from "../format.js";
import { check, open } from "../instance.js";
import { paint, print, showTime, toJson } from "../output.js";
import { recognise } from "../readings.js";
import { type Retry, retriesFor } from "../retries.js";
import { toTypeScript } from "../snippet.js";
import { readSpellings, remarkOnRemoved, type Spelling } from "../spellings.js";

interface Explanation {
  ok: boolean;
  cause: string | null;
  detail: string[];
  fix: string | null;
  tried?: string[];
}

/** The advice for each code that already says it all. */
const ADVICE: Record<string, string> = {
  expired: "Sign a new token. If Go still accepts this one, compare the two lifetimes and clocks.",
  "not-yet-valid": "Compare the two clocks, or set clockTolerance.",
  "wrong-version": "Verify with the version that the signer uses.",
  revoked: "Sign a new token, or lower minGeneration.",
  "too-large": "Raise maxTokenLength, if the token is really meant to be this long.",
};

function describe(result: Result<unknown>, setup: Setup): string {
  if (result.ok) return `it is valid under key ${result.keyIndex}`;
  return result.expiresAt === undefined
    ? result.message
    : `it expired at ${showTime(result.expiresAt, setup.now())}`;
}

/** A key that is refused is a symptom to explain. Any other refusal is wrong use. */
async function openOrRefusal(setup: Setup): Promise<Instance | string> {
  try {
    return await open(setup);
  } catch (error) {
    if (error instanceof TypeError && /^(keys\[\d+\](?!\.rsaKey)|the key |appId belongs)/.test(error.message))
      return error.message;
    throw error;
  }
}

/** Gives the result only if the signature holds. */
async function attempt({ setup, spellings }: Retry): Promise<Result<unknown> | undefined> {
  try {
    const { result } = await check(await open(setup), spellings, setup.verify);
    return isSettled(result) && (result.ok || result.code !== "too-large") ? result : undefined;
  } catch (error) {
    // A change that the format refuses is not the cause.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

async function findCause(setup: Setup, spellings: Spelling[], symptom: string): Promise<Explanation> {
  const tried = new Map<string, Set<string>>();
  for await (const retry of retriesFor(setup, spellings)) {
    const { cause, what, caution } = retry;
    const result = await attempt(retry);
    if (result) {
      const verdict = result.ok
        ? `It verifies with ${what}.`
        : `Its signature verifies with ${what}, but ${describe(result, setup)}.`;
      return {
        ok: false,
        cause,
        detail: caution ? [verdict, caution] : [verdict],
        fix: toTypeScript(retry.setup, retry.guessedTtl, retry.verify !== undefined),
      };
    }
    tried.set(cause, (tried.get(cause) ?? new Set()).add(what));
  }

  const {
    candidates: [likeliest],
    foreign,
  } = await recognise(spellings, { now: setup.now() });
  const { boundTo } = setup.format;
  const hint =
    likeliest?.name === setup.name
      ? `The token has this format's shape. Check the key${boundTo ? `, and the ${boundTo}, which the token does not carry` : ""}.`
      : (foreign?.message ?? `The token looks like ${likeliest?.name ?? "none of the formats"}.`);
  const summaries = [...tried.values()].map((changes) =>
    changes.size > 6 ? `${[...changes][0]} and ${changes.size - 1} others` : [...changes].join(", "),
  );
  return { ok: false, cause: "unknown", detail: [`${symptom}.`, hint], fix: null, tried: summaries };
}

async function investigate(setup: Setup, argument: string | undefined): Promise<Explanation> {
  const instance = await openOrRefusal(setup);
  const spellings = await readSpellings(argument);
  if (typeof instance === "string") return findCause(setup, spellings, `The set-up is refused: ${instance}`);
  const { result, spelling } = await check(instance, spellings, setup.verify);
  remarkOnRemoved(spelling.removed, "the token");
  if (!isSettled(result)) return findCause(setup, spellings, `As given, ${describe(result, setup)}`);
  const detail = [`As given, ${describe(result, setup)}.`];
  return result.ok
    ? { ok: true, cause: null, detail, fix: null }
    : { ok: false, cause: result.code, detail, fix: ADVICE[result.code] ?? null };
}

export async function explain(setup: Setup, argument: string | undefined, json: boolean): Promise<number> {
  const explanation = await investigate(setup, argument);
  const { ok, cause, detail, fix, tried } = explanation;
  if (json) print(toJson({ ...explanation, detail: detail.join(" ") }));
  else {
    print(ok ? paint("good", "valid") : paint("bad", `cause: ${cause}`), ...detail.map(escapeControls));
    if (tried) print("", "Tried, one at a time:", ...tried.map((line) => `  ${escapeControls(line)}`));
    if (fix) print("", fix);
  }
  return ok ? 0 : 1;
}
