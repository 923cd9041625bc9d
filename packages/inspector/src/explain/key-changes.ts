// Other ways to read the secrets of a set-up.
import { type Change, mapSecrets, Secret, type Setup } from "../model/index.js";
import { asText } from "../text/show.js";

type Rereading = [cause: string, what: string, reread: (secret: Secret) => Secret];

const retyped =
  (call: string, change: (text: string) => string) =>
  (secret: Secret): Secret => {
    const text = secret.encoding === "text" ? asText(secret.spelling) : undefined;
    return text === undefined
      ? secret
      : new Secret(Secret.of(change(text)).spelling, "text", undefined, call);
  };

const REREADINGS: Rereading[] = [
  ...(["hex", "base64", "text"] as const).map(
    (encoding): Rereading => [
      `key-is-${encoding}`,
      `the key read as ${encoding}`,
      ({ spelling }) => new Secret(spelling, encoding),
    ],
  ),
  ...Object.entries({ "": "no line break", "\n": "a line break", "\r\n": "CRLF" }).map(
    ([ending, name]): Rereading => [
      "key-line-break",
      `${name} at the end of the key`,
      ({ spelling, encoding }) => new Secret(spelling, encoding, ending),
    ],
  ),
  ["key-white-space", "no white space around the key", retyped("trim()", (text) => text.trim())],
  ...["NFC", "NFD"].map(
    (form): Rereading => [
      "key-unicode-form",
      `the key in Unicode's form ${form}`,
      retyped(`normalize("${form}")`, (text) => text.normalize(form)),
    ],
  ),
];

function contentOf(secret: Secret): string | undefined {
  try {
    return secret.bytes().join();
  } catch {
    return undefined;
  }
}

export function* keyChanges({ format, options }: Setup): Generator<Change> {
  const fields = new Map<Secret | undefined, string>();
  mapSecrets(options, (secret, field) => format.exactKeyFields?.includes(field) || fields.set(secret, field));
  const secrets = [...fields.keys()] as Secret[];
  for (const [cause, what, reread] of REREADINGS) {
    const changed = secrets.filter(
      (secret) => ![undefined, contentOf(secret)].includes(contentOf(reread(secret))),
    );
    // All at once, as the likelier mistake, and then each alone.
    const choices =
      changed.length > 1 ? [changed, ...changed.map((secret) => [secret])] : changed.map(() => changed);
    for (const chosen of choices) {
      const half = chosen.length === 1 && format.keyFields?.[fields.get(chosen[0]) ?? ""];
      yield {
        cause,
        what: half ? what.replace("key", half) : what,
        options: mapSecrets(options, (secret) => (chosen.includes(secret) ? reread(secret) : secret)),
      };
    }
  }
}
