// What every runtime runs. It is bundled, and uses nothing but the language and the web's globals.
import { memoryStore, withRevocation } from "@tokenport/revocation";
import { formats } from "../../support/formats.js";
import { base64Checks } from "../../support/vectors/base64-check.js";
import { type Check, type VectorFile, vectorChecks } from "../../support/vectors/runner.js";
import { hmacChecks } from "./hmac-check.js";

/** JSON of every format's vector file, put in by the bundler. */
declare const VECTORS: string;

export interface Report {
  passed: number;
  failures: string[];
  hasNodeGlobals: boolean;
  /** uua's recorded cases only verify, so the host checks a token that was signed here. */
  uua?: { key: Record<"pass" | "salt" | "rsaKey", string>; token: string };
}

function expectTrue(name: string, isTrue: () => boolean | Promise<boolean>): Check {
  return {
    name,
    async run() {
      if (!(await isTrue())) throw new Error("it does not hold");
    },
  };
}

function platformChecks(): Check[] {
  const { createSignedStrings, generateKey } = formats.signedstrings;
  const strings = createSignedStrings({ keys: [generateKey()] });
  const fst = formats.fst.createFst({ keys: [generateKey()] });
  const large = "é".repeat(100_000);
  return [
    expectTrue(
      "a lone surrogate is not U+FFFD",
      () => !strings.tryVerify(strings.sign("\ufffd").replace("\ufffd", "\ud800")).ok,
    ),
    expectTrue(
      "a Latin-1 character is not its byte",
      () => !strings.tryVerify(strings.sign("é").replace("é", "\xc3\xa9")).ok,
    ),
    expectTrue(
      "a payload owns its memory",
      () => fst.verify(fst.sign("x".repeat(100))).payload.buffer.byteLength === 100,
    ),
    expectTrue("long bytes come back, wherever the first above 127 stands", () =>
      [0, 1, 127, 299, 300].every((at) => {
        const bytes = Uint8Array.from({ length: 300 }, (_, i) => (i < at ? i % 128 : 128 + i * 7));
        return `${fst.verify(fst.sign(bytes)).payload}` === `${bytes}`;
      }),
    ),
    // Engines call other native code once a function is hot.
    expectTrue("answers stay the same when hot", () => {
      const text = "é".repeat(40);
      const token = fst.sign(text);
      for (let i = 0; i < 20_000; i++)
        if (fst.sign(text) !== token || fst.verify(token).payload[79] !== 0xa9) return false;
      return fst.verify(token, { as: "text" }).payload === text;
    }),
    expectTrue("a token is consumed once", async () => {
      const links = withRevocation(fst, { store: memoryStore() });
      const token = await links.sign("x");
      return (await links.tryConsume(token)).ok && !(await links.tryConsume(token)).ok;
    }),
    expectTrue("brief finds the process's zone", () => {
      const brief = formats.brief.createBrief({ keys: [generateKey()] });
      return brief.tryVerify(brief.sign("x", { ttl: "1h" })).ok;
    }),
    expectTrue(
      "a large payload comes back",
      () => fst.verify(fst.sign(large), { as: "text" }).payload === large,
    ),
  ];
}

async function signWithUua(): Promise<Report["uua"]> {
  const key = await formats.uua.generateKey();
  return { key, token: await (await formats.uua.createUua({ keys: [key] })).sign({ user: "alice" }) };
}

/** `withUua` is false for jsdom, which has no WebCrypto. */
export async function runSuite(withUua = true): Promise<Report> {
  const files = (JSON.parse(VECTORS) as VectorFile[]).filter(({ format }) => withUua || format !== "uua");
  const recorded = files.flatMap((file) => vectorChecks(file, formats[file.format as keyof typeof formats]));
  const checks = [...recorded, ...base64Checks, ...hmacChecks, ...platformChecks()];
  const failures: string[] = [];
  for (const { name, run } of checks)
    await run().catch((error: unknown) => failures.push(`${name}: ${error}`));

  return {
    passed: checks.length - failures.length,
    failures,
    hasNodeGlobals: "Buffer" in globalThis || "process" in globalThis,
    uua: withUua ? await signWithUua() : undefined,
  };
}
