// Other ways to read the secrets of a set-up.
import { type Change, mapSecrets, type Named, Secret } from "../model/index.js";

type Rereading = [cause: string, what: string, reread: (secret: Secret) => Secret];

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
];

function contentOf(secret: Secret): string | undefined {
  try {
    return secret.bytes().join();
  } catch {
    return undefined;
  }
}

export function* keyChanges(options: Named): Generator<Change> {
  const secrets: Secret[] = [];
  const halves = new Map<Secret | undefined, string>();
  mapSecrets(
    options,
    (secret, field) => /^(hash|block)Key$/.test(field) && halves.set(secret, field.replace("Key", " key")),
  );
  // An RSA key either loads or does not, and each retry with one costs a run of Argon2id.
  mapSecrets(options, (secret, field) => field === "rsaKey" || secrets.push(secret));
  for (const [cause, what, reread] of REREADINGS) {
    const changed = secrets.filter(
      (secret) => ![undefined, contentOf(secret)].includes(contentOf(reread(secret))),
    );
    // All at once, as the likelier mistake, and then each alone.
    const choices =
      changed.length > 1 ? [changed, ...changed.map((secret) => [secret])] : changed.map(() => changed);
    for (const chosen of choices) {
      const half = chosen.length === 1 && halves.get(chosen[0]);
      yield {
        cause,
        what: half ? what.replace("key", half) : what,
        options: mapSecrets(options, (secret) => (chosen.includes(secret) ? reread(secret) : secret)),
      };
    }
  }
}
