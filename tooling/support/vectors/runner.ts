// Runs recorded cases against a format. It uses nothing of Node or of a test framework, so that the
// same code serves every runtime.

import { isGoValue } from "@tokenport/securecookie";
import type { Recording, Recordings } from "../../../packages/conform/src/cases/recorded.js";
import { untag } from "../../../packages/inspector/src/text/tags.js";

export type VectorCase = Recording;
export type VectorFile = Recordings;

export interface Check {
  name: string;
  /** Throws if the format's answer is not the recorded one. */
  run(): Promise<void>;
}

type Members = Record<string, unknown>;

/** A spelling under which only values of equal type and content are equal. */
function show(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "number") return Object.is(value, -0) ? "-0" : `${value}`;
  if (typeof value !== "object" || value === null) return `${JSON.stringify(value)}`;
  if (value instanceof Uint8Array) return `bytes(${value.join()})`;
  if (Array.isArray(value)) return `[${value.map(show).join()}]`;
  if (value instanceof Date) return `date(${value.getTime()})`;
  if (value instanceof Map) return `map(${[...value].map(show).sort().join()})`;
  if (isGoValue(value)) return show({ $go: [value.type, value.value] });
  const fields = Object.entries(value).map(([key, item]) => `${show(key)}:${show(item)}`);
  return `${Object.getPrototypeOf(value) === Object.prototype ? "" : "exotic"}{${fields.sort().join()}}`;
}

function same(what: string, actual: unknown, expected: unknown): void {
  if (show(actual) !== show(expected))
    throw new Error(`${what}: got ${show(actual)}, expected ${show(expected)}`);
}

async function call(owner: Members, method: string, ...args: unknown[]): Promise<Members> {
  const member = owner[method];
  if (typeof member !== "function") throw new Error(`there is no method ${method}`);
  return member(...args);
}

async function checkVerify(module: Members, tokens: Members, recorded: VectorCase): Promise<void> {
  const { kind, token, verifyOptions, result, expected = {} } = recorded;
  const method = (kind === "verify" && recorded.method) || "verify";
  const tried = await call(tokens, method.replace("verify", "tryVerify"), token, verifyOptions);
  const verified = await call(tokens, method, token, verifyOptions).catch((error: Members) => error);
  const outcome = tried.ok ? "valid" : tried.code;
  const allowed = result === "invalid" ? ["malformed", "bad-signature"] : [result];
  if (!allowed.includes(outcome as string)) throw new Error(`result: got ${outcome}, expected ${result}`);

  if (tried.ok) {
    same("verify", { ok: true, ...verified }, tried);
    for (const [field, value] of Object.entries(expected)) same(field, tried[field], value);
  } else {
    same("verify throws a TokenError", await call(module, "isTokenError", verified), true);
    same("the code that verify throws", verified.code, outcome);
  }
}

async function checkCase(module: Members, tokens: Members, recorded: VectorCase): Promise<void> {
  const { kind, method = "sign", input, signOptions } = recorded;
  if (kind === "app-id") return same("appId", tokens.appId, recorded.appId);
  if (kind === "refuse") {
    const refusal = await call(tokens, method, input, signOptions).catch((error: unknown) => error);
    return same("sign throws a TypeError", refusal instanceof TypeError, true);
  }
  if (kind === "sign") {
    same("token", await call(tokens, method, input, signOptions), recorded.token);
    if (recorded.cookie) same("cookie", await call(tokens, "cookie", input), recorded.cookie);
  }
  await checkVerify(module, tokens, recorded);
}

/** One check for each case of the file. `format` is everything that the format's package exports. */
export function vectorChecks(file: VectorFile, format: object): Check[] {
  const module = format as Members;
  const factory = Object.keys(module).find((name) => name.startsWith("create")) ?? "create";
  const tags = {
    $secretParts: (parts: unknown[]) =>
      (module.secretFromParts as (...parts: unknown[]) => unknown)(...parts),
  };

  return file.groups.flatMap((group) => {
    let now = 0;
    let instance: Promise<Members> | undefined;
    return group.cases.map((recorded) => ({
      name: `${recorded.id} ${group.comment}: ${recorded.comment}`,
      async run() {
        instance ??= call(module, factory, { ...(untag(group.options, tags) as Members), now: () => now });
        now = Date.parse(recorded.now ?? "");
        await checkCase(module, await instance, untag(recorded) as VectorCase);
      },
    }));
  });
}
