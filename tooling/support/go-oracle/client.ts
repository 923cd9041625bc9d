import { execFileSync, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

/** The time that Go is to see, as RFC 3339, and its local zone. */
export interface Clock {
  now: string;
  zone?: string;
}

export interface Oracle {
  /** Go's value or Go's error. Bytes travel as base64, both ways. */
  ask<Value>(op: string, args: unknown, clock?: Clock): Promise<{ value?: Value; error?: string }>;
  /** Like `ask`, where an error is not expected. */
  get<Value>(op: string, args: unknown, clock?: Clock): Promise<Value>;
  stop(): void;
}

const folder = fileURLToPath(new URL(".", import.meta.url));

/** Builds the oracle. Run as a test set-up, it lets each test file start the same binary. */
export function setup(): void {
  execFileSync("go", ["build", "-o", "dist/oracle", "."], { cwd: folder, stdio: "inherit" });
}

function withBase64(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  return original instanceof Uint8Array ? Buffer.from(original).toString("base64") : value;
}

export function startOracle(): Oracle {
  const child = spawn(`${folder}dist/oracle`, { stdio: ["pipe", "pipe", "inherit"] });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  const ask: Oracle["ask"] = async (op, args, clock) => {
    child.stdin.write(`${JSON.stringify({ op, args, ...clock }, withBase64)}\n`);
    const { done, value } = await replies.next();
    if (done) throw new Error(`the oracle ended during ${op}`);
    return JSON.parse(value);
  };

  return {
    ask,
    async get<Value>(op: string, args: unknown, clock?: Clock) {
      const { value, error } = await ask<Value>(op, args, clock);
      if (error !== undefined) throw new Error(`Go failed at ${op}: ${error}`);
      return value as Value;
    },
    stop: () => child.stdin.end(),
  };
}
