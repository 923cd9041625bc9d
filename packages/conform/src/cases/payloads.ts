// Random payloads for the formats that carry more than text or bytes.
import type { Random } from "./random.js";

const DEEPEST = 2;

function largeInteger(random: Random): { $bigint: string } {
  return { $bigint: `${2n ** 53n + BigInt(random.integer(1, 2 ** 47))}` };
}

export function jsonValue(random: Random, depth = 0): unknown {
  const inner = (): unknown => jsonValue(random, depth + 1);
  return random.pick<() => unknown>(
    () => random.text(),
    () => random.integer(-(2 ** 40), 2 ** 40),
    () => random.integer(-9999, 9999) / 100,
    () => random.pick(true, false, null),
    ...(depth < DEEPEST ? [() => random.list(0, 3, inner), () => random.record(inner)] : []),
  )();
}

/** A gorilla session, of types that a Go program knows without `gob.Register`. */
export function gobSession(random: Random): unknown {
  return random.record(() =>
    random.pick<() => unknown>(
      () => random.text(),
      () => random.integer(-(2 ** 40), 2 ** 40),
      () => random.integer(-9999, 9999) + 0.5,
      () => random.pick(true, false, null),
      () => random.bytes(1, 20),
      () => random.pick({ $bigint: `${random.integer(-999, 999)}` }, largeInteger(random)),
      () => ({ $go: [random.pick("uint", "uint8", "int32", "float64"), random.integer(0, 255)] }),
      () => ({ $go: ["[]string", random.list(1, 3, () => random.text())] }),
    )(),
  );
}

export function uuaClaims(random: Random): unknown {
  const generation = random.pick<unknown>(random.integer(1, 9), largeInteger(random));
  return { user: random.text(), app: random.text(), generation };
}
