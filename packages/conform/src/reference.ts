// Our own packages, answering requests as a port would. They make the seeded cases, and read the port's tokens.
import type { Result } from "@tokenport/core-crypto";
import { formatNamed, untag } from "@tokenport/inspector";
import type { Answer, Request } from "./protocol.js";
import { tag } from "./values.js";

/** All that we learn from a token. A port tells only its result and payload. */
export interface Reading extends Answer {
  result: string;
  keyIndex?: number;
  issuedAt?: number | undefined;
  expiresAt?: number | undefined;
}

export interface Reference {
  sign(request: Request): Promise<Answer>;
  verify(request: Request): Promise<Reading>;
}

type Members = Record<string, unknown>;

function call(owner: Members, name: string, ...args: unknown[]): unknown {
  return (owner[name] as (...args: unknown[]) => unknown)(...args);
}

/** Await each call before the next, since the instances share one clock. */
export async function loadReference(name: string): Promise<Reference> {
  const format = formatNamed(name);
  const library = await format.load();
  const tags = { ...format.tags?.(library), $go: (args: unknown[]) => call(library, "goValue", ...args) };
  const read = (value: unknown): unknown => untag(value, tags);
  const write = (value: unknown): unknown => tag(value, library.isGoValue as (value: unknown) => boolean);

  // Instances are kept because setting one up may run Argon2id.
  const instances = new Map<string, Members>();
  let clock = 0;

  async function instanceFor({ options, now }: Request): Promise<Members> {
    const key = JSON.stringify(options);
    const instance =
      instances.get(key) ??
      ((await call(library, format.factory, { ...(read(options) as Members), now: () => clock })) as Members);
    instances.set(key, instance);
    clock = now;
    return instance;
  }

  return {
    async sign(request) {
      const { method = "sign", input, signOptions } = request;
      const instance = await instanceFor(request);
      if (method === "appId") return { token: instance.appId };
      try {
        return { token: write(await call(instance, method, read(input), read(signOptions))) };
      } catch (error) {
        if (error instanceof TypeError) return { result: "refused" };
        throw error;
      }
    },

    async verify(request) {
      const { method = "verify", token, verifyOptions } = request;
      const instance = await instanceFor(request);
      const tryMethod = method.replace("verify", "tryVerify");
      const result = (await call(instance, tryMethod, read(token), read(verifyOptions))) as Result<unknown>;
      if (!result.ok) return { result: result.code };
      const { payload, keyIndex, issuedAt, expiresAt } = result;
      return { result: "valid", payload: write(payload), keyIndex, issuedAt, expiresAt };
    },
  };
}
