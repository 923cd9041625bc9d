// Ours beside the Go original. Half of the cases are tokens as signed, and half are mutated.
import type { Result } from "@tokenport/core-crypto";
import { type Clock, startOracle } from "../../../support/go-oracle/client.js";
import { mutateToken } from "../inputs/mutate.js";
import { demand, type Part } from "../part.js";
import type { Random } from "../random.js";

/** A batch shares its keys, its options and these times, in Unix milliseconds. */
export interface Times {
  signedAt: number;
  verifiedAt: number;
  /** Go's. */
  zone: string;
}

/** One payload under a batch's options. */
export interface Case {
  /** What Go needs to sign it. */
  signArgs: object;
  /** What Go needs to verify, beside the token. */
  verifyArgs: object;
  /** Whether both must sign the same bytes. */
  isDeterministic: boolean;
  sign(goToken: string): string;
  tryVerify(token: string): Result<unknown>;
  /** An authentic token with other contents, which reaches the code behind the MAC on both sides. */
  forge(goToken: string): string;
  isSame(payload: unknown, goPayload: unknown): boolean;
  /** Whether Go's answer to this forged payload depends on types that only a Go program knows. */
  needsGoTypes?(payload: unknown): boolean;
}

export interface Original {
  name: string;
  /** The oracle's operations. */
  sign: string;
  verify: string;
  batch(random: Random, times: Times): () => Case;
}

interface Reply {
  value?: unknown;
  error?: string;
}

const BATCH = 100;
const ZONES = ["UTC", "UTC", "UTC", "Europe/Berlin", "America/St_Johns", "Asia/Kathmandu"];
const isAccepted = (reply: Reply): boolean => reply.error === undefined && reply.value !== false;

function compareWhole(item: Case, token: string, go: Reply): string {
  const ours = item.tryVerify(token);
  demand(ours.ok === isAccepted(go), ours.ok ? "we accept what Go rejects" : "we reject what Go accepts");
  if (ours.ok) demand(item.isSame(ours.payload, go.value), "the payloads differ");
  else demand(ours.code === "expired" || ours.code === "not-yet-valid", `a whole token is ${ours.code}`);
  return ours.ok ? "whole: both accept" : "whole: both out of time";
}

function compareMutant(item: Case, token: string, go: Reply, kind: "changed" | "forged"): string {
  const ours = item.tryVerify(token);
  if (!ours.ok) return `${kind}: ${isAccepted(go) ? "only Go accepts" : "both reject"}`;
  demand(kind === "forged", "we accept a changed token");
  if (isAccepted(go) && item.isSame(ours.payload, go.value)) return "forged: both accept";
  if (item.needsGoTypes?.(ours.payload)) return "forged: depends on Go's types";
  throw new Error(isAccepted(go) ? "the payloads differ" : "we accept what Go rejects");
}

export function differential(original: Original): Part {
  return {
    name: `differential/${original.name}`,
    // The portable build differs only in primitives, which are slower, so it gets a tenth as many on top.
    planned: (count, build) => 2 * Math.ceil(count / (build === "node" ? 2 : 20)),
    mustReach: [
      "whole: both accept",
      "whole: both out of time",
      "changed: both reject",
      "forged: both accept",
      "forged: both reject",
    ],
    async run(tally, random, { count }) {
      const oracle = startOracle();
      await oracle.get("guard", {});
      const ask = (op: string, calls: object[], clock: Clock) =>
        oracle.get<Reply[]>("batch", { op, calls }, clock);

      while (tally.report.cases < count) {
        // Go's fake clock starts in 2000 and only moves forward.
        const signedAt = Date.UTC(2001, 0) + random.below(3e9) * 1000 + random.below(1000);
        const age = random.oneIn(8)
          ? random.pick([-30_001, -30_000, -1, 0])
          : 30_000 + random.below(10 ** (1 + random.below(8)));
        const times = { signedAt, verifiedAt: signedAt + age, zone: random.pick(ZONES) };
        const at = (ms: number): Clock => ({ now: new Date(ms).toISOString(), zone: times.zone });
        // A short run gets short batches, so that it too meets many options.
        const length = Math.min(BATCH, Math.ceil(count / 100), (count - tally.report.cases) / 2);
        const items = Array.from({ length }, original.batch(random, times));

        const signed = await ask(
          original.sign,
          items.map((item) => item.signArgs),
          at(signedAt),
        );
        const calls: object[] = [];
        const rounds = items.map((item, i) => {
          const goToken = signed[i]?.value;
          demand(typeof goToken === "string", `Go did not sign: ${signed[i]?.error}`);
          const kind = random.pick(["changed", "forged"] as const);
          // A lone surrogate cannot travel to Go, so both sides get what would arrive.
          const mutant =
            kind === "forged" ? item.forge(goToken) : mutateToken(random, goToken).toWellFormed();
          const whole = [...new Set([goToken, item.sign(goToken)])];
          for (const token of [...whole, mutant]) calls.push({ ...item.verifyArgs, token });
          return { item, goToken, whole, mutant, kind };
        });

        const verdicts = await ask(original.verify, calls, at(times.verifiedAt));
        for (const { item, goToken, whole, mutant, kind } of rounds) {
          const go = verdicts.splice(0, whole.length + 1) as Reply[];
          const context = { ...times, ...item.verifyArgs, go };
          await tally.check(
            goToken,
            () => {
              demand(whole.length === 1 || !item.isDeterministic, "we sign other bytes than Go");
              return whole.map((token, i) => compareWhole(item, token, go[i] as Reply))[0] as string;
            },
            { ...context, whole },
          );
          await tally.check(mutant, () => compareMutant(item, mutant, go.at(-1) as Reply, kind), context);
        }
      }
      oracle.stop();
    },
  };
}
