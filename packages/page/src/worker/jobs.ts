// All work with keys. It runs in a worker, so that the page stays live however long it takes.
import type { Contents } from "@tokenport/core-crypto";
import {
  type Explanation,
  explain,
  formatNamed,
  generateKey,
  open,
  openSubject,
  payloadKind,
  type Setup,
  type Spelling,
  signWith,
  spellingsOf,
  toIndentedJson,
  toJson,
  toTypeScript,
} from "@tokenport/inspector";
import { type Form, setupOf } from "../form.js";
import { type ShownPayload, showPayload } from "../payload.js";

export interface Progress {
  text: string;
  /** From 0 to 1, where that can be told. */
  share?: number;
}

/** What a valid token holds. */
export interface Proof extends Contents<ShownPayload> {
  spelling: Spelling;
  keyIndex: number;
}

export interface Verdict extends Omit<Explanation, "asGiven"> {
  /** The set-up in TypeScript, with nothing corrected. */
  asItStands: string;
  proof?: Proof;
  /** A valid token's payload as JSON that signs back. */
  editable?: string | undefined;
  /** When an authentic token ran out. */
  expiredAt?: number | undefined;
}

type Report = (progress: Progress) => void;

function prepare(form: Form, side: "sign" | "verify", report: Report): Setup {
  const setup = setupOf(form, side);
  if (setup.options.keys.length === 0) throw new TypeError("add a key first");
  if (setup.format.slowStep) report({ text: setup.format.slowStep });
  return setup;
}

export const JOBS = {
  async verify({ form, pasted }: { form: Form; pasted: string }, report: Report): Promise<Verdict> {
    const setup = prepare(form, "verify", report);
    const { asGiven, ...explanation } = await explain(
      await openSubject(setup),
      [...spellingsOf(pasted)],
      (what, share) => report({ text: `Trying ${what}`, share }),
    );
    const asItStands = toTypeScript(setup, { showsVerify: true });
    if (!asGiven?.result.ok) return { ...explanation, asItStands, expiredAt: asGiven?.result.expiresAt };
    const { result, spelling } = asGiven;
    const proof = { ...result, payload: showPayload(result.payload, setup.format, setup.options), spelling };
    const editable = payloadKind(setup) === "json" ? toIndentedJson(result.payload) : undefined;
    return { ...explanation, asItStands, proof, editable };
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
