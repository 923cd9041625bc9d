// All work with keys, and the search of a long text. It runs in a worker, so that the page stays live however long it takes.
import type { Contents } from "@tokenport/core-crypto";
import {
  type Explanation,
  explain,
  formatNamed,
  generateKey,
  isAuthentic,
  open,
  openSubject,
  payloadKind,
  type Setup,
  type Spelling,
  signWith,
  singleOut,
  spellingsOf,
  toIndentedJson,
  toJson,
} from "@tokenport/inspector";
import { type Form, setupOf } from "../form.js";
import { type ShownPayload, showPayload } from "../payload.js";
import { pack, read, type SentRead, withoutPlace } from "./reading.js";

export interface Progress {
  text: string;
  /** From 0 to 1, where that can be told. */
  share?: number;
}

/** What an authentic token holds. */
export interface Proof extends Contents<ShownPayload> {
  keyIndex: number;
}

export interface Verdict extends Omit<Explanation, "asGiven" | "inItsTime"> {
  /** Whether the signature holds, with the set-up as it is. */
  isAuthentic: boolean;
  /** Set for a token that is valid, or was until it expired. */
  proof?: Proof;
  /** Its payload as JSON that signs back. */
  editable?: string | undefined;
  /** When an authentic token ran out. */
  expiredAt?: number | undefined;
}

interface Question {
  form: Form;
  pasted: string;
  /** The token to judge, where the user has chosen one of several. */
  chosen: Spelling | undefined;
}

type Report = (progress: Progress) => void;

function prepare(form: Form, side: "sign" | "verify", report: Report): Setup {
  const setup = setupOf(form, side);
  if (setup.options.keys.length === 0) throw new TypeError("add a key first");
  if (setup.format.slowStep) report({ text: setup.format.slowStep });
  return setup;
}

export const JOBS = {
  async read({ pasted, form }: { pasted: string; form: Form | undefined }): Promise<SentRead> {
    return pack(await read([...spellingsOf(pasted)], form));
  },

  async verify({ form, pasted, chosen }: Question, report: Report): Promise<Verdict> {
    const setup = prepare(form, "verify", report);
    const spellings = [...spellingsOf(pasted)];
    const { asGiven, inItsTime, ...explanation } = await explain(
      await openSubject(setup),
      chosen ? singleOut(spellings, chosen) : spellings,
      (what, share) => report({ text: `Trying ${what}`, share }),
    );
    const given = asGiven?.result;
    const verdict = {
      ...explanation,
      spelling: explanation.spelling && withoutPlace(explanation.spelling),
      isAuthentic: given !== undefined && isAuthentic(given),
      expiredAt: given?.ok ? undefined : given?.expiresAt,
    };
    const result = inItsTime ?? given;
    if (!result?.ok) return verdict;
    const { payload } = result;
    return {
      ...verdict,
      proof: { ...result, payload: showPayload(payload, setup.format, setup.options) },
      editable: payloadKind(setup) === "json" ? toIndentedJson(payload) : undefined,
    };
  },

  async sign({ form, payload }: { form: Form; payload: string }, report: Report): Promise<string> {
    const setup = prepare(form, "sign", report);
    // The page offers no setting that gives bytes.
    return (await signWith(await open(setup), setup, payload)) as string;
  },

  async generateKey(format: string): Promise<string> {
    const key = await generateKey(formatNamed(format), "text");
    return typeof key === "string" ? key : toJson(key);
  },
};

export type Jobs = typeof JOBS;
export type Request = { [Name in keyof Jobs]: { job: Name; input: Parameters<Jobs[Name]>[0] } }[keyof Jobs];
export type Reply = { progress: Progress } | { answer: unknown } | { error: string };
