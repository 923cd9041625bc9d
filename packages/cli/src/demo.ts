import { isDeepStrictEqual } from "node:util";
import { FORMATS, type Instance } from "./formats.js";
import { untag } from "./tags.js";

/** JSON of one recorded case for each format, which the build takes from vectors/. */
declare const DEMO_CASES: string;

interface DemoCase {
  format: string;
  options: object;
  now: string;
  token: string;
  input?: unknown;
  signOptions?: object;
  verifyOptions?: object;
  expected: { payload: unknown };
}

async function tryCase(recorded: DemoCase): Promise<{ passed: boolean; cells: string[] }> {
  const { format, options, now, token, input, signOptions, verifyOptions, expected } = recorded;
  const create = await FORMATS[format]?.();
  const tokens = (await create?.({ ...options, now: () => Date.parse(now) } as never)) as Instance;

  const result = await tokens.tryVerify(token, verifyOptions);
  const verified = result.ok && isDeepStrictEqual(result.payload, expected.payload);
  const ours = await tokens.sign(input ?? expected.payload, signOptions);
  // A random format has no recorded input. The most that can agree is the length and the contents.
  const random = input === undefined;
  const same = random
    ? ours.length === token.length && isDeepStrictEqual(await tokens.tryVerify(ours), result)
    : ours === token;
  const at = token.length - 10;
  const forgery = token.slice(0, at) + (token[at] === "0" ? "1" : "0") + token.slice(at + 1);
  const tampered = await tokens.tryVerify(forgery, verifyOptions);
  return {
    passed: verified && same && !tampered.ok,
    cells: [
      format,
      `${token.slice(0, 22)}…`,
      verified ? "yes" : `NO: ${result.ok ? "other payload" : result.code}`,
      same ? (random ? "same claims" : "same bytes") : "DIFFERENT",
      tampered.ok ? "ACCEPTED" : `rejected: ${tampered.code}`,
    ],
  };
}

/** Returns the exit status. */
export async function demo(): Promise<number> {
  const { secretFromParts } = await import("@tokenport/authlink");
  const tags = { $secretParts: (parts: string[]) => secretFromParts(...parts) };
  const outcomes = await Promise.all((untag(JSON.parse(DEMO_CASES), tags) as DemoCase[]).map(tryCase));
  const rows = [["format", "token made by Go", "verified", "signed again", "tampered copy"]];
  rows.push(...outcomes.map(({ cells }) => cells));
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  for (const row of rows)
    console.log(
      row
        .map((cell, i) => cell.padEnd(width(i)))
        .join("  ")
        .trimEnd(),
    );
  const passed = outcomes.filter(({ passed }) => passed).length;
  console.log(`\n${passed} of ${outcomes.length} formats agree with Go.`);
  return passed === outcomes.length ? 0 : 1;
}
