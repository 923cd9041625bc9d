import { createUua, generateKey, type Uua } from "@tokenport/uua";
import type { Config } from "./config/config.js";
import { refuse } from "./config/error.js";
import type { Logger } from "./log.js";

/** Sets up the token library, making up whichever secrets are missing. */
export async function createTokens({ pass, salt, rsaKey, generation }: Config, log: Logger): Promise<Uua> {
  const missing = Object.entries({ pass, salt, "RSA key": rsaKey }).flatMap(([name, value]) =>
    value ? [] : name,
  );
  const spare = missing.length > 0 ? await generateKey() : { pass: "", salt: "", rsaKey: "" };
  const key = { pass: pass ?? spare.pass, salt: salt ?? spare.salt, rsaKey: rsaKey?.key ?? spare.rsaKey };

  const tokens = await createUua({ keys: [key], minGeneration: generation }).catch((error: Error) => {
    const [, field, fault = ""] = /^keys\[0\]\.(\w+) (.*)/.exec(error.message) ?? [];
    if (!field) throw error;
    return refuse(field === "rsaKey" && rsaKey ? rsaKey : { origin: field }, fault);
  });
  if (rsaKey && tokens.traits.verifyOnly)
    refuse(rsaKey, "is a public key, and signing needs the private one");
  if (missing.length > 0)
    log.warn(`running on a generated ${missing.join(", ")}: tokens will not outlive this process`);
  return tokens;
}
