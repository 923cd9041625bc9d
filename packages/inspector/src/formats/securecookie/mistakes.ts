// What `explain` tries. The MAC covers the name, but neither the block key nor the serialiser.
import { isBytes, isRecord } from "@tokenport/core-crypto";
import { type Change, otherValues, type Reading, Secret, type Setup } from "../../model/index.js";
import { respellings } from "../../text/manglings.js";
import { asText, toJson } from "../../text/show.js";
import { HASHES, type SecureCookie } from "./types.js";

type Mistake = Change<SecureCookie>;
type Options = Setup<SecureCookie>["options"];
type Fields = Reading<SecureCookie>["fields"];

interface Pair {
  hashKey: unknown;
  blockKey?: unknown;
}

/** Those of the examples of gorilla, Gin and Echo, and other common ones. */
const USUAL_NAMES = [
  "session",
  "session-name",
  "mysession",
  "cookie-name",
  "_session",
  "sid",
  "session_id",
  "auth",
  "_gothic_session",
  "_gorilla_csrf",
];

const toPair = (key: unknown): Pair =>
  isRecord(key) && "hashKey" in key ? (key as unknown as Pair) : { hashKey: key };

const encodingOf = (key: unknown): Secret["encoding"] => (key instanceof Secret ? key.encoding : "text");

function otherNames({ name }: Options, pasted: string | undefined): Mistake[] {
  const respelt = typeof name === "string" ? respellings(name).map(({ text }) => text) : [];
  const names = new Set([...(pasted ? [pasted] : []), ...respelt, ...USUAL_NAMES]);
  return [...names]
    .filter((other) => other !== name)
    .map((other) => ({
      cause: name === undefined ? "missing-name" : "wrong-name",
      what: `the name ${toJson(other)}`,
      options: { name: other },
    }));
}

function otherPairings({ keys }: Options): Mistake[] {
  const pairs = keys.map(toPair);
  const swap = ({ hashKey, blockKey }: Pair): unknown =>
    blockKey ? { hashKey: blockKey, blockKey: hashKey } : hashKey;
  const swapped = (keys: unknown[]): Mistake => ({
    cause: "swapped-keys",
    what: "the hash key and the block key swapped",
    options: { keys },
  });
  const joined = (keys: unknown[]): Mistake => ({
    cause: "unpaired-keys",
    what: "two keys joined as a hash key and its block key",
    caution: "Go takes its keys in pairs. Here each key by itself is a hash key.",
    options: { keys },
  });

  const found: Mistake[] = [];
  // All at once, as the likelier mistake, and then each alone.
  if (pairs.filter(({ blockKey }) => blockKey).length > 1) found.push(swapped(pairs.map(swap)));
  if (pairs.length > 2 && pairs.every(({ blockKey }) => !blockKey)) {
    const inTwos = pairs.flatMap(({ hashKey }, index) =>
      index % 2 ? [] : [pairs[index + 1] ? { hashKey, blockKey: pairs[index + 1]?.hashKey } : hashKey],
    );
    found.push(joined(inTwos));
  }
  for (const [index, pair] of pairs.entries()) {
    const next = pairs[index + 1];
    if (pair.blockKey) {
      found.push(swapped(keys.with(index, swap(pair))), {
        cause: "needless-block-key",
        what: "no block key",
        caution: "The token is not encrypted.",
        options: { keys: keys.with(index, { hashKey: pair.hashKey }) },
      });
    } else if (next && !next.blockKey) {
      const both = { hashKey: pair.hashKey, blockKey: next.hashKey };
      found.push(...[both, swap(both)].map((key) => joined(keys.toSpliced(index, 2, key))));
    }
  }
  return found;
}

function otherSerializers({ serializer = "gob" }: Options, fields: Fields | undefined): Mistake[] {
  return otherValues<SecureCookie>("wrong-serializer", "serializer", serializer, [
    "gob",
    "json",
    "bytes",
  ]).map((change) =>
    change.options?.serializer === "bytes"
      ? // Anything reads as bytes, so only text, or data that is plainly not encrypted, is evidence.
        { ...change, accepts: (data) => fields?.serializer === "bytes" || (isBytes(data) && !!asText(data)) }
      : change,
  );
}

/** A block key cannot be guessed. That the hash key alone matches the MAC shows that it is all that is wrong. */
function unknownBlockKeys({ keys }: Options): Mistake[] {
  return keys.map(toPair).map(({ hashKey, blockKey }, index) => ({
    cause: blockKey ? "wrong-block-key" : "missing-block-key",
    what: blockKey ? "another block key" : "a block key",
    probe: { keys: [hashKey], serializer: "bytes", schema: undefined },
    finding: `Its signature is right, but its data ${blockKey ? "does not decrypt with this block key" : "is encrypted, and there is no block key"}.`,
    caution: `Give the second key of Go's pair as the block key. If Go uses NopEncoder, set serializer to "bytes".`,
    options: {
      keys: keys.with(index, {
        hashKey,
        blockKey: new Secret(new Uint8Array(), encodingOf(blockKey ?? hashKey)),
      }),
    },
  }));
}

export function mistakes(
  { options }: Setup<SecureCookie>,
  reading: Reading<SecureCookie> | undefined,
): Mistake[] {
  const fields = reading?.fields;
  return [
    ...otherNames(options, fields?.name),
    ...otherValues<SecureCookie>(
      "wrong-hash",
      "hash",
      options.hash ?? "sha256",
      fields?.hash ? [fields.hash] : HASHES,
    ),
    ...otherPairings(options),
    ...otherSerializers(options, fields),
    ...(fields?.encrypted ? unknownBlockKeys(options) : []),
  ];
}
