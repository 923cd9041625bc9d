import fc from "fast-check";

const AWKWARD = [...'<>&"\\/-.:|%+= \b\f\n\0\x7f\u2028\u2029\ufeff\ufffdé使～😀'];

/** Well-formed text, rich in the characters on which Go and JavaScript differ. */
export const text: fc.Arbitrary<string> = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...AWKWARD),
    fc.string({ unit: "binary-ascii", minLength: 1, maxLength: 1 }),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  ),
});

export const nonEmptyText: fc.Arbitrary<string> = text.filter((value) => value !== "");

export const bytes = (minLength = 0, maxLength = 200): fc.Arbitrary<Uint8Array> =>
  fc.uint8Array({ minLength, maxLength, size: "max" });

/** A record with the ordinary prototype, as `JSON.parse` makes. */
export const record = <T>(
  key: fc.Arbitrary<string>,
  value: fc.Arbitrary<T>,
): fc.Arbitrary<Record<string, T>> =>
  fc.array(fc.tuple(key, value), { maxLength: 5 }).map((entries) => Object.fromEntries(entries));

/** What luci-tokens can embed. */
export const embedded: fc.Arbitrary<Record<string, string>> = record(
  nonEmptyText.filter((key) => !key.startsWith("_")),
  text,
);

/** An id that south can sign. */
export const southId: fc.Arbitrary<string> = fc.stringMatching(/^[!#-+\--9<-[\]-~]*$/);

/** JSON values that come back from a token as they went in. */
export const json: fc.Arbitrary<unknown> = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false),
    text,
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
    fc.bigInt(2n ** 53n, 2n ** 64n),
    fc.array(tie("value"), { maxLength: 4 }),
    record(fc.oneof(text, fc.constant("__proto__")), tie("value")),
  ),
})).value;

/** Replaces, inserts or deletes at one place. The result may equal the input. */
export const edit: fc.Arbitrary<(input: string) => string> = fc
  .tuple(
    fc.nat(),
    fc.boolean(),
    fc.nat(1),
    fc.constantFrom("", ..."ABQgw019az-_+/=.:% \r\né\u0141", "\ud800"),
  )
  .map(([position, nearEnd, removed, inserted]) => (input) => {
    // The end, where padding and spare bits are, gets half of the edits.
    const at = input.length - (position % (nearEnd ? Math.min(4, input.length + 1) : input.length + 1));
    return input.slice(0, at) + inserted + input.slice(at + removed);
  });
